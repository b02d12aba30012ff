/* Next fit as a program: fill one bin until it is covered, then start the next.
 *
 *     cc -O2 -o next_fit next_fit.c
 *     covergame run "program:command=(./next_fit)" uniform
 */
#include <stdio.h>

int main(void) {
    int d, covered;
    long bin = 0;
    unsigned long long seed; /* for srand, in a player that tosses coins */

    if (scanf("covergame 1 %d %llu", &d, &seed) != 2) {
        fputs("expected the line: covergame 1 D SEED\n", stderr);
        return 1;
    }
    while (scanf("%d", &covered) == 1) { /* the end of the input is the end of the game */
        for (int j = 0; j < d; j++) {
            double x; /* a better player would look at it */
            if (scanf("%lf", &x) != 1) return 1;
        }
        bin += covered;
        printf("%ld\n", bin);
        fflush(stdout); /* or else the answer waits in a buffer */
    }
    return 0;
}
