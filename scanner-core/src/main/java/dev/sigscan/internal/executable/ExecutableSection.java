package dev.sigscan.internal.executable;

/**
 * A section as ClamAV measures it. Only in a PE is it sure to lie within the file.
 *
 * @param address where it is loaded; in a PE, relative to the image base
 * @param offset where it starts in the file
 * @param size how many bytes of the file it takes
 */
public record ExecutableSection(long address, long offset, long size) {
  boolean holds(long target) {
    return target >= address && target - address < size;
  }

  long offsetOf(long target) {
    return target - address + offset;
  }
}
