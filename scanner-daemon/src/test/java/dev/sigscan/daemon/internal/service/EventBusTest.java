package dev.sigscan.daemon.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.FileReport;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventBusTest {
  @Test
  void aSlowSubscriberIsToldWhatItLostAndAFastOneLosesNothing() {
    EventBus bus = new EventBus(1);
    EventBus.Subscription slow = bus.subscribe(() -> {});
    EventBus.Subscription fast = bus.subscribe(() -> {});
    List<Event> events =
        List.of(scanned(Verdict.INFECTED), scanned(Verdict.CLEAN), new Event.Overflow());
    for (Event event : events) {
      bus.publish(event);
      assertThat(fast.poll()).isEqualTo(event);
    }
    assertThat(slow.poll()).isEqualTo(new Event.Lost(2, 1));
    assertThat(slow.poll()).isEqualTo(new Event.Overflow());
    assertThat(slow.poll()).isNull();
  }

  private static Event scanned(Verdict verdict) {
    return new Event.Scanned(
        new FileReport(Path.of("/a"), Report.of(verdict, 0, "id", List.of(), List.of())));
  }
}
