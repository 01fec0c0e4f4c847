package dev.sigscan.daemon.internal.config.source;

import dev.sigscan.daemon.internal.config.value.ConfigException;

/**
 * What a {@code clamd.conf} tells clamdscan about going through folders.
 *
 * @param levels how many levels of folders are entered, the named one included
 */
public record ClamdWalkOptions(
    boolean followsFolderLinks, boolean followsFileLinks, boolean crossesFileSystems, long levels) {
  public static ClamdWalkOptions of(ClamdConfOptions options) throws ConfigException {
    return new ClamdWalkOptions(
        options.isOn("FollowDirectorySymlinks"),
        options.isOn("FollowFileSymlinks"),
        options.last("CrossFilesystems").isEmpty() || options.isOn("CrossFilesystems"),
        options.limit("MaxDirectoryRecursion").orElse(ClamdConfOptions.NO_LIMIT) + 1);
  }
}
