package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.io.Fields;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The bytes of one folder of a cabinet, decoded block by block. It only goes forward. */
final class CabFolder {
  private final Content content;
  private final boolean deflated;
  private final int reserve;
  private long nextBlock;
  private int blocksLeft;
  private byte[] block = new byte[0];
  private long blockStart;

  CabFolder(Content content, long firstBlock, int blocks, boolean deflated, int reserve) {
    this.content = content;
    this.nextBlock = firstBlock;
    this.blocksLeft = blocks;
    this.deflated = deflated;
    this.reserve = reserve;
  }

  /** The earliest offset that can still be copied. */
  long position() {
    return blockStart;
  }

  void copy(long offset, long length, OutputStream out) throws IOException {
    for (long at = offset, end = offset + length; at < end; ) {
      while (at >= blockStart + block.length) {
        advance();
      }
      int part = (int) (Math.min(end, blockStart + block.length) - at);
      out.write(block, (int) (at - blockStart), part);
      at += part;
    }
  }

  private void advance() throws IOException {
    if (blocksLeft <= 0) {
      throw new EOFException();
    }
    ByteBuffer header = Fields.read(content, nextBlock, 8);
    byte[] data = content.bytes(nextBlock + 8 + reserve, header.getChar(4));
    byte[] decoded = deflated ? inflate(data, header.getChar(6)) : data;
    blockStart += block.length;
    block = decoded;
    nextBlock += 8L + reserve + header.getChar(4);
    blocksLeft = decoded.length == header.getChar(6) ? blocksLeft - 1 : 0;
  }

  /** Each block is "CK" and a Deflate stream of its own, which may refer to the block before. */
  private byte[] inflate(byte[] data, int length) throws IOException {
    if (data.length < 2) {
      throw new EOFException();
    }
    Inflater inflater = new Inflater(true);
    try {
      inflater.setDictionary(block);
      inflater.setInput(data, 2, data.length - 2);
      byte[] decoded = new byte[length];
      return Arrays.copyOf(decoded, inflater.inflate(decoded));
    } catch (DataFormatException e) {
      throw new DamageException("corrupt MSZIP data", e);
    } finally {
      inflater.end();
    }
  }
}
