// The most float64 additions and multiplications that one core can do on 128-bit vectors, with nothing to load.
#include <stdio.h>
#include <time.h>

typedef double pair __attribute__((vector_size(16)));

#ifdef __aarch64__
#define KEEP(x) __asm__ volatile("" : "+w"(x))
#else
#define KEEP(x) __asm__ volatile("" : "+x"(x))
#endif
#define STEP(sum, product) sum += one, product *= one; KEEP(sum); KEEP(product)

int main(void) {
  const long rounds = 100000000;
  pair one = {1, 1};
  KEEP(one);
  pair a = one, b = one, c = one, d = one, e = one, f = one, g = one;
  pair p = one, q = one, r = one, s = one, t = one, u = one, v = one;
  const clock_t start = clock();
  for (long round = 0; round < rounds; round++) {
    STEP(a, p); STEP(b, q); STEP(c, r); STEP(d, s); STEP(e, t); STEP(f, u); STEP(g, v);
  }
  printf("{\"gigaflops\": %g}\n", 28e-9 * rounds * CLOCKS_PER_SEC / (clock() - start));
}
