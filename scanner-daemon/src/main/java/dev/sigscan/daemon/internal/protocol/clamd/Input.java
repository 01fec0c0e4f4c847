package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.linux.PassedFile;

/** One decoded message from a client of clamd's protocol: a command, or what follows one. */
sealed interface Input {
  /**
   * A command that is valid where it stands.
   *
   * @param path empty unless the verb takes one
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Command(Verb verb, byte[] path, ReplyForm form) implements Input {}

  /** FILDES, with the descriptor that followed it. The receiver must close that. */
  record Descriptor(PassedFile file, ReplyForm form) implements Input {}

  /** Some bytes of an INSTREAM. */
  @SuppressWarnings("ArrayRecordComponent")
  record StreamBytes(byte[] bytes) implements Input {}

  /** The empty chunk that ends an INSTREAM. */
  record StreamEnd() implements Input {}

  /** A fault that ends the conversation, and the line that says so. */
  record Refusal(String line, ReplyForm form) implements Input {}

  /** No more commands will come. */
  record End() implements Input {}
}
