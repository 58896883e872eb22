#define UNGIBBS_SHARPEN_SIZE(real, len, room) UNGIBBS_BYTES(real, 56 * (len) + 156 * (room), 4 * (room) + 12)
