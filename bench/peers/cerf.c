/* libcerf's w(z), with the arguments and output of bench/kernel: cerf w IN OUT */
#include <cerf.h>
#include <complex.h>
#include <stdio.h>
#include <time.h>

enum { MOST = 1 << 20 };
static double complex z[MOST], w[MOST];

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return 1e9 * t.tv_sec + t.tv_nsec;
}

int main(int argc, char **argv)
{
    FILE *in = argc == 4 ? fopen(argv[2], "rb") : NULL;
    FILE *out = in ? fopen(argv[3], "wb") : NULL;
    if (!out)
        return 2;
    size_t n = fread(z, sizeof *z, MOST, in);
    double best = 1e300;
    for (double begin = now(); now() - begin < 5e8;) {
        double start = now();
        for (size_t i = 0; i < n; i++)
            w[i] = w_of_z(z[i]);
        double took = now() - start;
        best = took < best ? took : best;
    }
    printf("%f\n", best / n);
    return fwrite(w, sizeof *w, n, out) != n || fclose(out);
}
