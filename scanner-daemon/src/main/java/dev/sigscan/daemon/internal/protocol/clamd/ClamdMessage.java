package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.linux.socket.PassedFile;

/** One decoded message from a client of clamd's protocol: a command, or what follows one. */
sealed interface ClamdMessage {
  /**
   * A command that is valid where it stands.
   *
   * @param path empty unless the verb takes one
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Command(Verb verb, byte[] path, ReplyFraming form) implements ClamdMessage {}

  /** FILDES, with the descriptor that followed it. The receiver must close that. */
  record Descriptor(PassedFile file, ReplyFraming form) implements ClamdMessage {}

  /** Some bytes of an INSTREAM. */
  @SuppressWarnings("ArrayRecordComponent")
  record StreamBytes(byte[] bytes) implements ClamdMessage {}

  /** The empty chunk that ends an INSTREAM. */
  record StreamEnd() implements ClamdMessage {}

  /** A fault that ends the conversation, and the line that says so. */
  record Refusal(String line, ReplyFraming form) implements ClamdMessage {}

  /** No more commands will come. */
  record End() implements ClamdMessage {}
}
