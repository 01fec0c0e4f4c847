package dev.sigscan.bench;

import java.util.Arrays;

/** Runs a benchmark's main class in a JVM that the launcher started. */
public final class BenchMain {
  private BenchMain() {}

  /** Takes the command by which the launcher chose its options, a class, and its arguments. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Object arguments = Arrays.copyOfRange(args, 2, args.length);
    Class.forName(args[1]).getMethod("main", String[].class).invoke(null, arguments);
  }
}
