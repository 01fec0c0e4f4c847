package dev.sigscan.daemon.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FlowControlTest {
  private final EmbeddedChannel socket = new EmbeddedChannel();
  private final List<String> calls = new ArrayList<>();
  private final FlowControl<String> flow =
      new FlowControl<String>(socket) {
        @Override
        protected boolean canTake(String message) {
          return channel.isWritable();
        }

        @Override
        protected void take(String message) {
          calls.add("take " + message);
        }

        @Override
        protected void release(String message) {
          calls.add("release " + message);
        }

        @Override
        protected void resumeRequests() {
          calls.add("resume");
        }

        @Override
        protected void cancelRequests() {
          calls.add("cancel");
        }

        @Override
        protected void closeIfDone() {}

        @Override
        protected boolean isBusy() {
          return false;
        }
      };

  @BeforeEach
  void holdBackTwoMessages() {
    socket.pipeline().addLast(flow);
    socket.unsafe().outboundBuffer().setUserDefinedWritability(1, false);
    socket.writeInbound("a", "b");
  }

  @Test
  void readsNothingUntilTheWaitingMessagesAreTaken() {
    assertThat(calls).isEmpty();
    assertThat(socket.config().isAutoRead()).isFalse();

    socket.unsafe().outboundBuffer().setUserDefinedWritability(1, true);
    socket.runPendingTasks();

    assertThat(calls).containsExactly("take a", "take b", "resume");
    assertThat(socket.config().isAutoRead()).isTrue();
  }

  @Test
  void releasesWaitingAndLaterMessagesOnceInputIsDiscarded() {
    flow.discardInput();
    socket.writeInbound("c");

    assertThat(calls).containsExactly("release a", "release b", "release c");
  }

  @Test
  void aFailingTaskClosesTheConnectionAndFreesWhatItHeld() {
    flow.later(
        () -> {
          throw new IllegalStateException("made to fail");
        });
    socket.runPendingTasks();

    assertThat(socket.isOpen()).isFalse();
    assertThat(calls).containsExactly("release a", "release b", "cancel");
  }
}
