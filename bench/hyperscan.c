/* Hyperscan's side of bench/literals. Usage: hyperscan HEX_LINES ROUNDS FILE...
 * Prints the hits and the seconds of each round, over files held in memory. */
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
  size_t *lengths = calloc(MOST, sizeof *lengths), room = 0;
  unsigned *ids = calloc(MOST, sizeof *ids), *flags = calloc(MOST, sizeof *flags), n = 0;
  FILE *in = fopen(path, "r");
  require(in != NULL, path);
  char *line = NULL;
  for (ssize_t digits; (digits = getline(&line, &room, in)) > 1; n++) {
    require(n < MOST, "too many literals");
    char *bytes = malloc(digits);
    for (ssize_t i = 0; i < digits / 2; i++) {
      bytes[i] = strtol((char[]){line[2 * i], line[2 * i + 1], 0}, NULL, 16);
    }
    literals[n] = bytes;
    lengths[n] = digits / 2;
    ids[n] = n;
  }
  hs_database_t *database;
  hs_compile_error_t *error;
  if (hs_compile_lit_multi(literals, flags, ids, lengths, n, HS_MODE_BLOCK, NULL, &database, &error)) {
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
  require(argc > 3, "usage: hyperscan HEX_LINES ROUNDS FILE...");
  hs_database_t *database = compile(argv[1]);
  hs_scratch_t *scratch = NULL;
  require(hs_alloc_scratch(database, &scratch) == HS_SUCCESS, "no scratch space");
  char **contents = calloc(argc, sizeof *contents);
  size_t *sizes = calloc(argc, sizeof *sizes);
  for (int i = 3; i < argc; i++) {
    FILE *in = fopen(argv[i], "rb");
    require(in != NULL && fseek(in, 0, SEEK_END) == 0, argv[i]);
    sizes[i] = ftell(in);
    rewind(in);
    contents[i] = malloc(sizes[i] + 1);
    require(fread(contents[i], 1, sizes[i], in) == sizes[i], argv[i]);
    fclose(in);
  }
  for (int round = atoi(argv[2]); round > 0; round--) {
    long hits = 0;
    double start = now();
    for (int i = 3; i < argc; i++) {
      require(hs_scan(database, contents[i], sizes[i], 0, scratch, count, &hits) == HS_SUCCESS, argv[i]);
    }
    printf("%ld %f\n", hits, now() - start);
  }
}
