package dev.sigscan.daemon.internal.watch;

/** Why a watched folder is polled, instead of relying on inotify's events. */
enum PollReason {
  OUT_OF_WATCHES("out of inotify watches; raise sysctl fs.inotify.max_user_watches"),
  NO_EVENTS("the file system sends no events for changes made elsewhere");

  private final String text;

  PollReason(String text) {
    this.text = text;
  }

  String text() {
    return text;
  }
}
