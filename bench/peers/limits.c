/* What one core can do at best: prints its additions and multiplications a second, and the bytes a second that it copies. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef __AVX512F__
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif
typedef double vector __attribute__((vector_size(8 * LANES)));

volatile vector kept;

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int count, char **words) {
  enum { CHAINS = 7, TURNS = 5000000, BYTES = 1 << 28 };
  double arithmetic = 0, copying = 0;
  char *from = memset(malloc(BYTES), count, BYTES), *to = memset(malloc(BYTES), 1, BYTES);
  for (int round = 0; round < 10; round++) {
    vector sums[CHAINS], products[CHAINS], small = (vector){0} + 1e-9 * count, factor = small + 1;
#pragma GCC unroll 7
    for (int k = 0; k < CHAINS; k++) sums[k] = products[k] = factor + k;
    double began = now();
    for (int turn = 0; turn < TURNS; turn++) {
#pragma GCC unroll 7
      for (int k = 0; k < CHAINS; k++) sums[k] += small, products[k] *= factor;
    }
#pragma GCC unroll 7
    for (int k = 0; k < CHAINS; k++) kept = sums[k] + products[k];
    double rate = 2.0 * CHAINS * LANES * TURNS / (now() - began);
    if (rate > arithmetic) arithmetic = rate;
    began = now();
    memcpy(to, from, BYTES);
    __asm__ volatile("" : : "r"(to) : "memory");
    rate = 2.0 * BYTES / (now() - began);
    if (rate > copying) copying = rate;
  }
  printf("%g %g\n", arithmetic, copying);
}
