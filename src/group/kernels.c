#include "group/kernels.h"

#if CPU_X86
#include <immintrin.h>
#endif

/* Multiplies the blocks from byte `from` on. */
typedef void Product(size_t span, size_t from, size_t bytes, uint8_t *result, const uint8_t *first,
                     const uint8_t *second);

/* Inlined into each kernel with its own product, so that a whole sift is dispatched once. Leaving
 * the early blocks alone is safe: if they were not the identity, they still are not. */
__attribute__((always_inline)) static inline bool sift_with(Product *product, bool wide,
                                                            const Packing *packing,
                                                            const SiftColumn *columns, size_t count,
                                                            uint8_t *packed)
{
    const size_t span = packing->span;
    const size_t bytes = packing->bytes;
    for (const SiftColumn *column = columns; column < columns + count; column++) {
        const size_t image = wide ? ((const uint16_t *)packed)[column->slot] : packed[column->slot];
        const uint8_t *inverse = column->inverses[image - column->origin];
        if (!inverse) {
            return false;
        }
        if (inverse != packing->identity) {
            product(span, column->first_byte, bytes, packed, packed, inverse);
        }
    }
    return true;
}

static inline void product_wide(size_t span, size_t from, size_t bytes, uint8_t *result,
                                const uint8_t *first, const uint8_t *second)
{
    (void)span;
    for (size_t i = from / 2; i < bytes / 2; i++) {
        ((uint16_t *)result)[i] = ((const uint16_t *)second)[((const uint16_t *)first)[i]];
    }
}

static void multiply_wide(const Packing *packing, uint8_t *result, const uint8_t *first,
                          const uint8_t *second)
{
    product_wide(packing->span, 0, packing->bytes, result, first, second);
}

static bool sift_wide(const Packing *packing, const SiftColumn *columns, size_t count,
                      uint8_t *packed)
{
    return sift_with(product_wide, true, packing, columns, count, packed);
}

static inline void product_portable(size_t span, size_t from, size_t bytes, uint8_t *result,
                                    const uint8_t *first, const uint8_t *second)
{
    for (size_t block = from; block < bytes; block += span) {
        const uint8_t *source = second + block;
#pragma GCC unroll 8
        for (size_t i = block; i < block + span; i++) {
            result[i] = source[first[i]];
        }
    }
}

static void multiply_portable(const Packing *packing, uint8_t *result, const uint8_t *first,
                              const uint8_t *second)
{
    product_portable(packing->span, 0, packing->bytes, result, first, second);
}

static bool sift_portable(const Packing *packing, const SiftColumn *columns, size_t count,
                          uint8_t *packed)
{
    return sift_with(product_portable, false, packing, columns, count, packed);
}

#if CPU_X86

/* pshufb reaches 16 bytes and gives zero where an index has its top bit set. Adding 0x70 with
 * saturation sets that bit for exactly the indices outside those 16. */
CPU_TARGET_AVX2 static inline void product_avx2(size_t span, size_t from, size_t bytes,
                                                uint8_t *result, const uint8_t *first,
                                                const uint8_t *second)
{
    for (size_t at = from; at < bytes; at += sizeof(__m256i)) {
        const uint8_t *source = second + (at & ~(span - 1));
        __m256i indices = _mm256_loadu_si256((const __m256i *)(first + at));
        __m256i images = _mm256_setzero_si256();
        for (size_t part = 0; part < span; part += sizeof(__m128i)) {
            const __m256i table =
                _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(source + part)));
            const __m256i inside = _mm256_adds_epu8(indices, _mm256_set1_epi8(0x70));
            images = _mm256_or_si256(images, _mm256_shuffle_epi8(table, inside));
            indices = _mm256_sub_epi8(indices, _mm256_set1_epi8(sizeof(__m128i)));
        }
        _mm256_storeu_si256((__m256i *)(result + at), images);
    }
}

CPU_TARGET_AVX2 static void multiply_avx2(const Packing *packing, uint8_t *result,
                                          const uint8_t *first, const uint8_t *second)
{
    product_avx2(packing->span, 0, packing->bytes, result, first, second);
}

CPU_TARGET_AVX2 static bool sift_avx2(const Packing *packing, const SiftColumn *columns,
                                      size_t count, uint8_t *packed)
{
    return sift_with(product_avx2, false, packing, columns, count, packed);
}

CPU_TARGET_AVX512 static inline __m512i look_up_128(const uint8_t *table, __m512i indices)
{
    return _mm512_permutex2var_epi8(_mm512_loadu_si512(table), indices,
                                    _mm512_loadu_si512(table + sizeof(__m512i)));
}

CPU_TARGET_AVX512 static inline void product_avx512(size_t span, size_t from, size_t bytes,
                                                    uint8_t *result, const uint8_t *first,
                                                    const uint8_t *second)
{
    if (span == sizeof(__m256i)) {
        for (size_t at = from; at < bytes; at += span) {
            const __m256i indices = _mm256_loadu_epi8(first + at);
            const __m256i table = _mm256_loadu_epi8(second + at);
            _mm256_storeu_epi8(result + at, _mm256_permutexvar_epi8(indices, table));
        }
        return;
    }
    for (size_t at = from; at < bytes; at += sizeof(__m512i)) {
        const uint8_t *source = second + (at & ~(span - 1));
        const __m512i indices = _mm512_loadu_si512(first + at);
        __m512i images = span == sizeof(__m512i)
                             ? _mm512_permutexvar_epi8(indices, _mm512_loadu_si512(source))
                             : look_up_128(source, indices);
        if (span > 2 * sizeof(__m512i)) {
            images = _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices), images,
                                            look_up_128(source + 2 * sizeof(__m512i), indices));
        }
        _mm512_storeu_si512(result + at, images);
    }
}

CPU_TARGET_AVX512 static void multiply_avx512(const Packing *packing, uint8_t *result,
                                              const uint8_t *first, const uint8_t *second)
{
    product_avx512(packing->span, 0, packing->bytes, result, first, second);
}

CPU_TARGET_AVX512 static bool sift_avx512(const Packing *packing, const SiftColumn *columns,
                                          size_t count, uint8_t *packed)
{
    return sift_with(product_avx512, false, packing, columns, count, packed);
}

#endif

Kernels kernels_for(const Packing *packing, Kernel kernel)
{
    if (packing->wide) {
        return (Kernels){multiply_wide, sift_wide};
    }
    switch (kernel) {
#if CPU_X86
    case KERNEL_AVX512:
        return (Kernels){multiply_avx512, sift_avx512};
    case KERNEL_AVX2:
        return (Kernels){multiply_avx2, sift_avx2};
#endif
    default:
        return (Kernels){multiply_portable, sift_portable};
    }
}
