/* Hyperscan's side of bench/literals. Usage: hyperscan HEX_LINES FILE...
 * For each byte of standard input, scans the files in memory and prints the hits and seconds. */
#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void require(int holds, const char *what) {
  if (!holds) {
    fprintf(stderr, "hyperscan: %s\n", what);
    exit(2);
  }
}

static int count(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *hits) {
  ++*(long *)hits;
  return 0;
}

static hs_database_t *compile(const char *path) {
  enum { MOST = 1 << 22 };
  const char **literals = calloc(MOST, sizeof *literals);
  size_t room = 0;
  unsigned *ids = calloc(MOST, sizeof *ids), *flags = calloc(MOST, sizeof *flags), n = 0;
  FILE *in = fopen(path, "r");
  require(in != NULL, path);
  char *line = NULL;
  for (ssize_t digits; (digits = getline(&line, &room, in)) > 1; n++) {
    require(n < MOST, "too many literals");
    /* Escaped, because a database from the pure-literal API of 5.4 fails some scans. */
    char *escaped = calloc(2 * digits, 1);
    for (ssize_t i = 0; i < digits / 2; i++) {
      sprintf(escaped + 4 * i, "\\x%.2s", line + 2 * i);
    }
    literals[n] = escaped;
    ids[n] = n;
  }
  hs_database_t *database;
  hs_compile_error_t *error;
  if (hs_compile_multi(literals, flags, ids, n, HS_MODE_BLOCK, NULL, &database, &error)) {
    require(0, error->message);
  }
  return database;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  require(argc > 2, "usage: hyperscan HEX_LINES FILE...");
  hs_database_t *database = compile(argv[1]);
  hs_scratch_t *scratch = NULL;
  require(hs_alloc_scratch(database, &scratch) == HS_SUCCESS, "no scratch space");
  char **contents = calloc(argc, sizeof *contents);
  size_t *sizes = calloc(argc, sizeof *sizes);
  for (int i = 2; i < argc; i++) {
    FILE *in = fopen(argv[i], "rb");
    require(in != NULL && fseek(in, 0, SEEK_END) == 0, argv[i]);
    sizes[i] = ftell(in);
    rewind(in);
    contents[i] = malloc(sizes[i] + 1);
    require(fread(contents[i], 1, sizes[i], in) == sizes[i], argv[i]);
    fclose(in);
  }
  while (getchar() != EOF) {
    long hits = 0;
    double start = now();
    for (int i = 2; i < argc; i++) {
      require(hs_scan(database, contents[i], sizes[i], 0, scratch, count, &hits) == HS_SUCCESS, argv[i]);
    }
    printf("%ld %f\n", hits, now() - start);
    fflush(stdout);
  }
}
