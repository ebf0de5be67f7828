/* The trapezoidal rule for the integral of exp(i omega x) over [0, 1].
   Build: cc -O2 -o trapezoid trapezoid.c -lm */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    long panels = argc == 3 ? atol(argv[1]) : 0;
    if (panels < 1) {
        fprintf(stderr, "usage: trapezoid PANELS OMEGA, with at least one panel\n");
        return 2;
    }
    double omega = atof(argv[2]);
    double re = (1 + cos(omega)) / 2, im = sin(omega) / 2;
    for (long k = 1; k < panels; k++) {
        re += cos(omega * k / panels);
        im += sin(omega * k / panels);
    }
    printf("integral = %.17g %.17g after %ld evaluations\n", re / panels, im / panels, panels + 1);
    return 0;
}
