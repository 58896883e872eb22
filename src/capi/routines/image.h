#define UNGIBBS_IMAGE_SIZE(real, width, height) \
    UNGIBBS_BYTES(real, 13 * (size_t)(width) * (height) + 40 * ((size_t)(width) + (height)) + 13, 56)
#define UNGIBBS_COMPLEX_IMAGE_SIZE(real, width, height) \
    (UNGIBBS_IMAGE_SIZE(real, width, height) + UNGIBBS_BYTES(real, 13 * (size_t)(width) * (height), 0))
