#define UNGIBBS_TDR_SIZE(real, len, capacity) (UNGIBBS_DERING_SIZE(real, len, capacity) + UNGIBBS_BYTES(real, 5 * (len), 28))
