/* SHA-1, as FIPS 180 defines it, for messages that are whole in memory. */
#ifndef SHA1_H
#define SHA1_H

#include <stdint.h>
#include <string.h>

#define SHA1_BLOCK_BYTES 64
#define SHA1_LENGTH_BYTES 8
#define DIGEST_WORDS 5

typedef struct {
  uint32_t words[DIGEST_WORDS];
} Digest;

static inline uint32_t rotate_left(uint32_t word, unsigned bits) {
  return word << bits | word >> (32 - bits);
}

/* The round's logical function plus its constant. */
static inline uint32_t sha1_mix(unsigned round, uint32_t b, uint32_t c, uint32_t d) {
  if (round < 20) return ((b & c) | (~b & d)) + 0x5a827999u;
  if (round < 40) return (b ^ c ^ d) + 0x6ed9eba1u;
  if (round < 60) return ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdcu;
  return (b ^ c ^ d) + 0xca62c1d6u;
}

static void sha1_absorb(Digest *digest, const uint8_t *block) {
  uint32_t schedule[80], *state = digest->words;
  for (unsigned t = 0; t < 16; t++, block += 4)
    schedule[t] = (uint32_t)block[0] << 24 | block[1] << 16 | block[2] << 8 | block[3];
  for (unsigned t = 16; t < 80; t++)
    schedule[t] = rotate_left(schedule[t - 3] ^ schedule[t - 8] ^ schedule[t - 14] ^ schedule[t - 16], 1);

  uint32_t a = state[0], b = state[1], c = state[2], d = state[3], e = state[4];
#pragma GCC unroll 80
  for (unsigned t = 0; t < 80; t++) {
    uint32_t next = rotate_left(a, 5) + sha1_mix(t, b, c, d) + e + schedule[t];
    e = d;
    d = c;
    c = rotate_left(b, 30);
    b = a;
    a = next;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
}

static Digest sha1(const void *message, uint32_t length) {
  Digest digest = {{0x67452301u, 0xefcdab89u, 0x98badcfeu, 0x10325476u, 0xc3d2e1f0u}};
  const uint8_t *bytes = message;
  uint32_t left = length;
  for (; left >= SHA1_BLOCK_BYTES; left -= SHA1_BLOCK_BYTES, bytes += SHA1_BLOCK_BYTES)
    sha1_absorb(&digest, bytes);

  uint8_t last[SHA1_BLOCK_BYTES] = {0};
  memcpy(last, bytes, left);
  last[left] = 0x80;
  if (left >= SHA1_BLOCK_BYTES - SHA1_LENGTH_BYTES) {
    sha1_absorb(&digest, last);
    memset(last, 0, sizeof last);
  }
  uint64_t bits = (uint64_t)length * 8;
  for (unsigned i = 1; i <= SHA1_LENGTH_BYTES; i++, bits >>= 8) last[SHA1_BLOCK_BYTES - i] = bits;
  sha1_absorb(&digest, last);
  return digest;
}

#endif
