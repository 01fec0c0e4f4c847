package dev.sigscan.daemon.internal.service.worker;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A fixed number of threads that serve jobs in turn, one task a turn.
 *
 * <p>A job goes to the back of the line as soon as it has given a task, before that task runs. So a
 * lone job keeps every worker busy, and a newcomer waits for one task of each other job at most.
 */
public final class WorkerPool {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerPool.class);

  private enum State {
    IN_LINE,
    GIVING_TASK,
    RESTING,
    FINISHING,
    ENDED
  }

  private final Object lock = new Object();
  private final Deque<Job> line = new ArrayDeque<>();
  private final Set<Job> open = new HashSet<>();
  private final Executor chores;
  private int busy;
  private boolean closed;

  /** Starts the workers. {@code chores} ends cancelled jobs, which need not wait for a worker. */
  public WorkerPool(int threads, Executor chores) {
    this.chores = chores;
    for (int i = 0; i < threads; i++) {
      Threads.named("scan-" + i).newThread(this::serve).start();
    }
  }

  public Job submit(TaskSource work) {
    Job job = new Job(work);
    synchronized (lock) {
      open.add(job);
      job.wake();
      if (closed) {
        job.cancel(EndReason.SHUTTING_DOWN);
      }
    }
    return job;
  }

  /** Lets scans borrow idle workers. One that gets stuck is replaced, as in a scan of its own. */
  public Executor helpers(ScanSupervisor supervisor) {
    return task -> submit(new SingleTask(() -> help(supervisor, task)));
  }

  private void help(ScanSupervisor supervisor, Runnable task) {
    Thread worker = Thread.currentThread();
    supervisor.help(task, () -> replace(worker, () -> {}));
  }

  /** The number of workers that are running a task. */
  public int busy() {
    synchronized (lock) {
      return busy;
    }
  }

  /** The processor time of all workers that are not lost, in nanoseconds. */
  public static long timeUsed() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    // SupervisedScan renames a thread that is lost.
    return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
        .filter(thread -> thread != null && thread.getThreadName().startsWith("scan-"))
        .mapToLong(thread -> threads.getThreadCpuTime(thread.getThreadId()))
        .sum();
  }

  /** Cancels every job, and lets the workers exit. */
  public void close() {
    synchronized (lock) {
      closed = true;
      List.copyOf(open).forEach(job -> job.cancel(EndReason.SHUTTING_DOWN));
      lock.notifyAll();
    }
  }

  private void serve() {
    Job job;
    do {
      job = take();
    } while (job != null && perform(job, job::runNextTask));
  }

  /** Returns false if another thread has replaced this worker meanwhile. */
  private static boolean perform(Job job, TaskSource.Task task) {
    try {
      task.run();
    } catch (LostThreadException e) {
      return false;
    } catch (RuntimeException | Error e) {
      // An Error too: running out of memory on one file must not cost a worker.
      LOG.error("A scan task failed", e);
      job.cancel(EndReason.FAILED);
    }
    if (job.leave()) {
      job.end();
    }
    return true;
  }

  /** Starts a worker in place of one that is stuck. It first runs the rest of that one's task. */
  public void replace(Thread stuck, TaskSource.Task rest) {
    synchronized (lock) {
      Job job = open.stream().filter(each -> each.workers.contains(stuck)).findAny().orElseThrow();
      Runnable takeOver =
          () -> {
            if (perform(job, job.isCancelled() ? () -> {} : rest)) {
              serve();
            }
          };
      Thread replacement = Threads.named("scan-replacement").newThread(takeOver);
      job.workers.remove(stuck);
      job.workers.add(replacement);
      replacement.start();
    }
  }

  private @Nullable Job take() {
    synchronized (lock) {
      while (!closed) {
        Job job = line.poll();
        if (job == null) {
          awaitJob();
        } else if (job.work.isReady()) {
          job.state = State.GIVING_TASK;
          job.workers.add(Thread.currentThread());
          busy++;
          return job;
        } else {
          job.state = State.RESTING;
        }
      }
      return null;
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The loop is in take().
  private void awaitJob() {
    try {
      lock.wait();
    } catch (InterruptedException e) {
      LOG.debug("An idle worker was interrupted", e);
    }
  }

  /** The handle on submitted work. Any thread may use it. */
  public final class Job {
    private final TaskSource work;
    private final Set<Thread> workers = new HashSet<>();
    private State state = State.RESTING;
    private EndReason ending = EndReason.COMPLETED;

    private Job(TaskSource work) {
      this.work = work;
    }

    /** Says that the work may be ready again. */
    public void wake() {
      synchronized (lock) {
        if (state == State.RESTING) {
          joinLine();
        }
      }
    }

    /** Starts no more tasks and interrupts the running ones. Does nothing to an ended job. */
    public void cancel(EndReason reason) {
      synchronized (lock) {
        if (state == State.ENDED || ending != EndReason.COMPLETED) {
          return;
        }
        ending = reason;
        line.remove(this);
        state = State.FINISHING;
        workers.forEach(Thread::interrupt);
        if (settle()) {
          chores.execute(this::end);
        }
      }
    }

    private boolean isCancelled() {
      synchronized (lock) {
        return ending != EndReason.COMPLETED;
      }
    }

    private void runNextTask() {
      TaskSource.Task task = work.next();
      gaveTask(task != null);
      if (task != null) {
        task.run();
      }
    }

    private void joinLine() {
      state = State.IN_LINE;
      line.add(this);
      lock.notify();
    }

    private void gaveTask(boolean more) {
      synchronized (lock) {
        if (state == State.GIVING_TASK && more) {
          joinLine();
        } else {
          state = State.FINISHING;
        }
      }
    }

    /** Returns whether this was the last worker of a finished job. */
    private boolean leave() {
      synchronized (lock) {
        workers.remove(Thread.currentThread());
        busy--;
        // Interrupts are sent under the lock, so none can reach this worker's next job.
        Thread.interrupted();
        return settle();
      }
    }

    private boolean settle() {
      if (state != State.FINISHING || !workers.isEmpty()) {
        return false;
      }
      state = State.ENDED;
      open.remove(this);
      return true;
    }

    private void end() {
      try {
        work.end(ending);
      } catch (RuntimeException | Error e) {
        LOG.error("A job failed to end", e);
      }
    }
  }
}
