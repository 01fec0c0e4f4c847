package dev.sigscan.internal.authoring;

import dev.sigscan.internal.automaton.Automaton;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Makes bytes in which none of some patterns occurs, by walking their automaton around the states
 * that end one.
 */
public final class Filler {
  private static final int UNKNOWN = 0;
  private static final int ENDLESS = Integer.MAX_VALUE;

  private final Automaton automaton;

  /** One more than the most bytes that can safely follow each state. Worked out on demand. */
  private final int[] lives;

  /** A state that is being explored. */
  private static final class Visit {
    final int state;
    int nextByte;
    int life = 1;

    Visit(int state) {
      this.state = state;
    }
  }

  public Filler(List<byte[]> patterns) {
    automaton = new Automaton(patterns, false);
    lives = new int[automaton.states()];
  }

  /** Whether any {@code length} bytes hold none of the patterns. */
  public boolean exists(long length) {
    return lasts(Automaton.ROOT, length);
  }

  /** Writes the lexicographically smallest such bytes, which must {@linkplain #exists exist}. */
  public void write(long length, OutputStream out) throws IOException {
    byte[] chunk = new byte[1 << 16];
    int filled = 0;
    int state = Automaton.ROOT;
    for (long left = length - 1; left >= 0; left--) {
      byte value = 0;
      while (!lasts(automaton.next(state, value), left)) {
        value++;
      }
      state = automaton.next(state, value);
      chunk[filled++] = value;
      if (filled == chunk.length || left == 0) {
        out.write(chunk, 0, filled);
        filled = 0;
      }
    }
  }

  private boolean lasts(int state, long length) {
    if (automaton.endsPattern(state)) {
      return false;
    } else if (lives[state] == UNKNOWN) {
      explore(state);
    }
    return lives[state] == ENDLESS || lives[state] > length;
  }

  /** Depth first. A state on the path counts as endless, since meeting it again closes a cycle. */
  private void explore(int start) {
    Deque<Visit> path = new ArrayDeque<>(List.of(new Visit(start)));
    lives[start] = ENDLESS;
    while (!path.isEmpty()) {
      Visit visit = path.element();
      int next = automaton.next(visit.state, (byte) visit.nextByte);
      if (visit.nextByte == 256) {
        lives[path.pop().state] = visit.life;
      } else if (automaton.endsPattern(next)) {
        visit.nextByte++;
      } else if (lives[next] == ENDLESS) {
        return;
      } else if (lives[next] == UNKNOWN) {
        lives[next] = ENDLESS;
        path.push(new Visit(next));
      } else {
        visit.life = Math.max(visit.life, lives[next] + 1);
        visit.nextByte++;
      }
    }
  }
}
