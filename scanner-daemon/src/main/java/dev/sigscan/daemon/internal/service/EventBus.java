package dev.sigscan.daemon.internal.service;

import dev.sigscan.Report;
import dev.sigscan.Verdict;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hands each event to every subscriber, and never waits for one. */
public final class EventBus {
  /**
   * About how much memory the unread events of a subscriber may take. The oldest are dropped, so
   * all slow subscribers hold the same objects.
   */
  private final long backlogBytes;

  private final Set<Subscription> subscriptions = ConcurrentHashMap.newKeySet();

  EventBus(long backlogBytes) {
    this.backlogBytes = backlogBytes;
  }

  /** {@code onEvent} runs on the publisher's thread, when a drained subscription gets an event. */
  public Subscription subscribe(Runnable onEvent) {
    Subscription subscription = new Subscription(onEvent);
    subscriptions.add(subscription);
    return subscription;
  }

  public void publish(Event event) {
    for (Subscription subscription : subscriptions) {
      if (subscription.add(event)) {
        subscription.onEvent.run();
      }
    }
  }

  private static long estimateBytes(Event event) {
    if (!(event instanceof Event.Scanned scanned)) {
      return 256;
    }
    Report report = scanned.file().report();
    long entries = 2L + report.hits().size() + report.problems().size();
    long strings = report.hits().stream().mapToLong(hit -> hit.strings().size()).sum();
    return 128 * entries + 40 * strings + 2L * scanned.file().path().toString().length();
  }

  /** The events that one subscriber has yet to read. */
  public final class Subscription implements AutoCloseable {
    private final Runnable onEvent;
    private final Deque<Event> unread = new ArrayDeque<>();
    private long unreadBytes;
    private long lost;
    private long lostInfected;

    private Subscription(Runnable onEvent) {
      this.onEvent = onEvent;
    }

    /** The next event, or null. An {@link Event.Lost} stands in the place of dropped ones. */
    public synchronized @Nullable Event poll() {
      if (lost == 0) {
        return unread.isEmpty() ? null : removeOldest();
      }
      Event notice = new Event.Lost(lost, lostInfected);
      lost = 0;
      lostInfected = 0;
      return notice;
    }

    @Override
    public void close() {
      subscriptions.remove(this);
    }

    private synchronized boolean add(Event event) {
      boolean wasDrained = unread.isEmpty();
      unread.add(event);
      unreadBytes += estimateBytes(event);
      while (unreadBytes > backlogBytes && unread.size() > 1) {
        lost++;
        if (removeOldest() instanceof Event.Scanned scanned
            && scanned.file().report().verdict() == Verdict.INFECTED) {
          lostInfected++;
        }
      }
      return wasDrained;
    }

    private Event removeOldest() {
      Event event = unread.remove();
      unreadBytes -= estimateBytes(event);
      return event;
    }
  }
}
