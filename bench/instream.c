/* The INSTREAM client of bench/compare. Usage: instream SOCKET BODIES BODY_SIZE CONNECTIONS SECONDS
 * Each connection is an IDSESSION with one request open at a time. Prints the verdicts, the error
 * replies, the seconds, and the client's own processor seconds. */
#include <arpa/inet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

enum { MOST_CONNECTIONS = 256, LONGEST_REPLY = 1024, PATIENCE_MS = 60000 };

static char *bodies;
static size_t body_size, body_count;

static void require(int holds, const char *what) {
  if (!holds) {
    fprintf(stderr, "instream: %s\n", what);
    exit(2);
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void load_bodies(const char *path) {
  FILE *in = fopen(path, "rb");
  require(in != NULL && fseek(in, 0, SEEK_END) == 0, path);
  body_count = ftell(in) / body_size;
  rewind(in);
  bodies = malloc(body_count * body_size);
  require(body_count > 0 && fread(bodies, body_size, body_count, in) == body_count, path);
  fclose(in);
}

static int open_session(const char *path) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  strncpy(address.sun_path, path, sizeof address.sun_path - 1);
  int fd = socket(AF_UNIX, SOCK_STREAM, 0);
  require(connect(fd, (struct sockaddr *)&address, sizeof address) == 0, "cannot connect");
  require(write(fd, "zIDSESSION", sizeof "zIDSESSION") > 0, "cannot open a session");
  return fd;
}

static void send_next(int fd) {
  static size_t sent;
  uint32_t length = htonl(body_size), end = 0;
  struct iovec parts[] = {
      {"zINSTREAM", sizeof "zINSTREAM"}, {&length, 4}, {bodies + sent++ % body_count * body_size, body_size}, {&end, 4}};
  require(writev(fd, parts, 4) == (ssize_t)(sizeof "zINSTREAM" + body_size + 8), "cannot send a request");
}

static int is_verdict(int fd) {
  char reply[LONGEST_REPLY];
  size_t filled = 0;
  do {
    ssize_t got = read(fd, reply + filled, sizeof reply - filled);
    require(got > 0, "the daemon closed a session, or its reply is too long");
    filled += got;
  } while (reply[filled - 1] != '\0');
  const char *word = strrchr(reply, ' ');
  return word != NULL && (strcmp(word, " OK") == 0 || strcmp(word, " FOUND") == 0);
}

int main(int argc, char **argv) {
  require(argc == 6, "usage: instream SOCKET BODIES BODY_SIZE CONNECTIONS SECONDS");
  body_size = atol(argv[3]);
  int connections = atoi(argv[4]);
  require(body_size > 0 && connections > 0 && connections <= MOST_CONNECTIONS, "bad size or number of connections");
  load_bodies(argv[2]);
  struct pollfd sessions[MOST_CONNECTIONS];
  for (int i = 0; i < connections; i++) {
    sessions[i] = (struct pollfd){.fd = open_session(argv[1]), .events = POLLIN};
  }
  long verdicts = 0, errors = 0;
  clock_t busy = clock();
  double start = now(), stop = start + atof(argv[5]);
  for (int i = 0; i < connections; i++) {
    send_next(sessions[i].fd);
  }
  for (int open = connections; open > 0;) {
    require(poll(sessions, connections, PATIENCE_MS) > 0, "no reply");
    int more = now() < stop;
    for (int i = 0; i < connections; i++) {
      if (sessions[i].revents == 0) {
        continue;
      }
      is_verdict(sessions[i].fd) ? verdicts++ : errors++;
      if (more) {
        send_next(sessions[i].fd);
      } else {
        close(sessions[i].fd);
        sessions[i].fd = -1;
        open--;
      }
    }
  }
  require(verdicts > 0, "every reply was an error");
  printf("%ld %ld %f %f\n", verdicts, errors, now() - start, (double)(clock() - busy) / CLOCKS_PER_SEC);
}
