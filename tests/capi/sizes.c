/* Each size macro is enough for its routine, on this processor. Compiled programs hold these formulas, so a routine may
 * never outgrow its macro. */

#include "real.h"

/* The query must give a size, and no more than the macro. */
#define FITS(routine, macro, ...) CHECK(U(routine##_size)(__VA_ARGS__) - 1 < UNGIBBS_##macro##_SIZE(real, __VA_ARGS__))

static void with_capacity(size_t len, size_t capacity) {
    FITS(quick, QUICK, capacity);
    FITS(dering, DERING, len, capacity);
    FITS(interval, INTERVAL, len, capacity);
    FITS(gegenbauer, GEGENBAUER, len, capacity);
    FITS(sharpener, SHARPENER, len, capacity);
    FITS(tdr, TDR, len, capacity);
    if (len >= 128) FITS(stream, STREAM, len, capacity);
    for (size_t span = 40; span <= 512; span += 59) {
        FITS(learner, LEARNER, span, 6 * span + len);
        FITS(restorer, RESTORER, len, capacity, span);
        if (len >= 256) FITS(restorer_stream, RESTORER_STREAM, len, capacity, span);
    }
}

int main(void) {
    static const size_t LENGTHS[] = {16, 17, 128, 129, 256, 257, 1000, 4096};
    for (size_t i = 0; i < sizeof LENGTHS / sizeof *LENGTHS; i++) {
        size_t len = LENGTHS[i];
        FITS(fft, FFT, len);
        FITS(concentration, CONCENTRATION, len);
        FITS(sawtooth, SAWTOOTH, len);
        FITS(chebyshev, CHEBYSHEV, len);
        FITS(legendre, LEGENDRE, len);
        FITS(eno, ENO, len);
        FITS(fourier_sv, FOURIER_SV, len);
        FITS(tracker, TRACKER, len);
        FITS(image, IMAGE, len, 31);
        FITS(complex_image, COMPLEX_IMAGE, 1, len);
        for (size_t capacity = 1; capacity < 1100; capacity += capacity < 9 ? 1 : capacity) with_capacity(len, capacity);
    }
    return 0;
}
