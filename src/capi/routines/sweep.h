#define UNGIBBS_TDR_SIZE(real, len, room) (UNGIBBS_DERING_SIZE(real, len, room) + UNGIBBS_BYTES(real, 5 * (len), 28))
