#define UNGIBBS_DERING_SIZE(real, len, capacity) \
    UNGIBBS_BYTES(real, 6 * (len) + 76 * (capacity) + (sizeof(real) == 4 ? 400 : 1000), 8 * (capacity) + 24)

#define UNGIBBS_STREAM_SIZE(real, len, capacity) \
    (UNGIBBS_DERING_SIZE(real, len, capacity) + UNGIBBS_BYTES(real, 3 * (len) + 12, 8))

#define UNGIBBS_FFT_SIZE(real, len) UNGIBBS_BYTES(real, 3 * (len), 28)

#define UNGIBBS_CONCENTRATION_SIZE(real, len) UNGIBBS_BYTES(real, 9 * (len), 32)

#define UNGIBBS_SAWTOOTH_SIZE(real, len) UNGIBBS_BYTES(real, 10 * (len), 32)

#define UNGIBBS_CHEBYSHEV_SIZE(real, len) UNGIBBS_BYTES(real, 8 * (len), 32)

#define UNGIBBS_LEGENDRE_SIZE(real, len) UNGIBBS_BYTES(real, 5 * (len), 12)

#define UNGIBBS_INTERVAL_SIZE(real, len, capacity) \
    (UNGIBBS_DERING_SIZE(real, 2 * (len), 3 * (capacity)) + UNGIBBS_BYTES(real, 3 * (len), 8))

#define UNGIBBS_GEGENBAUER_SIZE(real, len, capacity) UNGIBBS_BYTES(real, 3 * (len) + 80 * (capacity), 4 * (capacity) + 16)

#define UNGIBBS_IMAGE_SIZE(real, width, height) \
    UNGIBBS_BYTES(real, 13 * (size_t)(width) * (height) + 40 * ((size_t)(width) + (height)) + 13, 56)

#define UNGIBBS_COMPLEX_IMAGE_SIZE(real, width, height) \
    (UNGIBBS_IMAGE_SIZE(real, width, height) + UNGIBBS_BYTES(real, 13 * (size_t)(width) * (height), 0))

#define UNGIBBS_LEARNER_SIZE(real, span, samples) \
    (UNGIBBS_BYTES(real, 2 * (span) * (span) + 24 * (span) + (samples) + 4, 24) + 16 * (size_t)(span))

#define UNGIBBS_RESTORER_SIZE(real, len, capacity, span) \
    (UNGIBBS_DERING_SIZE(real, len, capacity) + UNGIBBS_LEARNER_SIZE(real, span, 32 * (span)) + \
     UNGIBBS_BYTES(real, 3 * (len) + 17 * (capacity), 8))

#define UNGIBBS_RESTORER_STREAM_SIZE(real, len, capacity, span) \
    (UNGIBBS_RESTORER_SIZE(real, len, capacity, span) + UNGIBBS_BYTES(real, 3 * (len) + 8, 8) + 48)

#define UNGIBBS_QUICK_SIZE(real, capacity) (UNGIBBS_BYTES(real, 26 * (capacity) + 400, 12) + 16 * (size_t)(capacity))

#define UNGIBBS_SHARPENER_SIZE(real, len, capacity) UNGIBBS_BYTES(real, 56 * (len) + 156 * (capacity), 4 * (capacity) + 12)

#define UNGIBBS_ENO_SIZE(real, len) (UNGIBBS_BYTES(real, 11 * (len) + 16, 56) + (size_t)(len))

#define UNGIBBS_FOURIER_SV_SIZE(real, len) UNGIBBS_BYTES(real, 10 * (len) + 24, 56)

#define UNGIBBS_TDR_SIZE(real, len, capacity) (UNGIBBS_DERING_SIZE(real, len, capacity) + UNGIBBS_BYTES(real, 5 * (len), 28))

#define UNGIBBS_TRACKER_SIZE(real, table_len) \
    (UNGIBBS_BYTES(real, 64 + ((table_len) <= 177 ? 256 : 2 * (table_len) + 160), 16) + 96)
