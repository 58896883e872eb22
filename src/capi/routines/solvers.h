#define UNGIBBS_ENO_SIZE(real, len) (UNGIBBS_BYTES(real, 11 * (len) + 16, 56) + (size_t)(len))
#define UNGIBBS_FOURIER_SV_SIZE(real, len) UNGIBBS_BYTES(real, 10 * (len) + 24, 56)
