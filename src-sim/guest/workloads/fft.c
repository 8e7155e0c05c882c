/*
 * Finds a tone in noise with a radix-2 FFT, then transforms back and compares with the input.
 *
 * The forward transform leaves the spectrum in bit-reversed order and the inverse takes it in that order,
 * so both work in place and every element of `samples` is live from start to finish.
 */
#include "workload.h"

#define MAX_STAGES 19
#define MAX_POINTS (1 << MAX_STAGES)
#define PI 3.14159265358979323846
#define TOLERANCE 1e-12

static const unsigned STAGES[SIZE_COUNT] = {9, 14, MAX_STAGES};

typedef struct {
  double re, im;
} Complex;

typedef struct {
  double power;
  uint32_t bin;
} Peak;

typedef struct {
  uint64_t checksum;
  Peak peak;
  double error;
} OWN_LINE Findings;

static unsigned stages;
static uint32_t points;
static Complex samples[MAX_POINTS] OWN_LINE;
/* twiddles[k] is exp(-2 pi i k / points). */
static Complex twiddles[MAX_POINTS / 2] OWN_LINE;
static Findings findings[MAX_THREADS];

static inline Complex add(Complex a, Complex b) { return (Complex){a.re + b.re, a.im + b.im}; }
static inline Complex subtract(Complex a, Complex b) { return (Complex){a.re - b.re, a.im - b.im}; }
static inline Complex conjugate(Complex a) { return (Complex){a.re, -a.im}; }

static inline Complex multiply(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* exp(i angle) for an angle up to pi/2, by Taylor series: sin and cos differ between C libraries. */
static Complex rotation(double angle) {
  double square = angle * angle, cosine = 1, sine = 1;
#pragma GCC unroll 10
  for (int n = 20; n > 0; n -= 2) {
    cosine = 1 - cosine * square * (1.0 / (n * (n - 1)));
    sine = 1 - sine * square * (1.0 / (n * (n + 1)));
  }
  return (Complex){cosine, sine * angle};
}

static void make_twiddles(unsigned thread) {
  Range mine = share_of(points / 4, thread);
  for (uint32_t k = mine.begin; k < mine.end; k++) {
    Complex turn = rotation(2 * PI / points * k);
    twiddles[k] = conjugate(turn);
    twiddles[k + points / 4] = (Complex){-turn.im, -turn.re};
  }
}

static uint32_t tone_bin(void) { return points / 7; }

/* A tone of amplitude 0.5, under noise that is stronger. */
static inline Complex input_at(uint32_t index) {
  uint32_t phase = index * tone_bin() & (points - 1);
  Complex turn = conjugate(twiddles[phase & (points / 2 - 1)]);
  double amplitude = phase < points / 2 ? 0.5 : -0.5;
  return (Complex){amplitude * turn.re + random_real_at(index), amplitude * turn.im};
}

/* Each stage pairs the samples that are 2^stage apart. Returns the lower one of a butterfly's pair. */
static inline Complex *lower_sample(uint32_t butterfly, uint32_t span) {
  return &samples[butterfly + (butterfly & -span)];
}

static void transform_forward(unsigned thread) {
  Range mine = share_of(points / 2, thread);
  for (uint32_t span = points / 2, stride = 1; span >= 1; span /= 2, stride *= 2) {
    for (uint32_t butterfly = mine.begin; butterfly < mine.end; butterfly++) {
      Complex *pair = lower_sample(butterfly, span), a = pair[0], b = pair[span];
      pair[0] = add(a, b);
      pair[span] = multiply(subtract(a, b), twiddles[(butterfly & (span - 1)) * stride]);
    }
    wait_for_team();
  }
}

static void transform_back(unsigned thread) {
  Range mine = share_of(points / 2, thread);
  for (uint32_t span = 1, stride = points / 2; span < points; span *= 2, stride /= 2) {
    for (uint32_t butterfly = mine.begin; butterfly < mine.end; butterfly++) {
      Complex *pair = lower_sample(butterfly, span), a = pair[0];
      Complex b = multiply(pair[span], conjugate(twiddles[(butterfly & (span - 1)) * stride]));
      pair[0] = add(a, b);
      pair[span] = subtract(a, b);
    }
    wait_for_team();
  }
}

static uint32_t reverse_bits(uint32_t index) {
  uint32_t reversed = 0;
  for (unsigned bit = 0; bit < stages; bit++) reversed = reversed << 1 | (index >> bit & 1);
  return reversed;
}

static inline uint64_t checksum_sample(uint32_t index, Complex value) {
  return checksum_real(2 * index, value.re) + checksum_real(2 * index + 1, value.im);
}

static void examine_spectrum(Range mine, Findings *found) {
  uint64_t checksum = 0;
  for (uint32_t i = mine.begin; i < mine.end; i++) {
    double power = samples[i].re * samples[i].re + samples[i].im * samples[i].im;
    if (power > found->peak.power) found->peak = (Peak){power, reverse_bits(i)};
    checksum += checksum_sample(i, samples[i]);
  }
  found->checksum += checksum;
}

static void compare_with_input(Range mine, Findings *found) {
  uint64_t checksum = 0;
  double scale = 1.0 / points, worst = 0;
  for (uint32_t i = mine.begin; i < mine.end; i++) {
    Complex input = input_at(i);
    worst = worse_error(worst, samples[i].re * scale - input.re);
    worst = worse_error(worst, samples[i].im * scale - input.im);
    checksum += checksum_sample(points + i, samples[i]);
  }
  found->checksum += checksum;
  found->error = worst;
}

static void work(unsigned thread) {
  Range mine = share_of(points, thread);
  make_twiddles(thread);
  wait_for_team();
  for (uint32_t i = mine.begin; i < mine.end; i++) samples[i] = input_at(i);
  begin_region(thread);
  transform_forward(thread);
  examine_spectrum(mine, &findings[thread]);
  wait_for_team();
  transform_back(thread);
  end_region(thread);
  compare_with_input(mine, &findings[thread]);
}

int main(int argc, char **argv) {
  stages = STAGES[parse_arguments("fft", argc, argv)];
  points = 1u << stages;
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.error = worse_error(all.error, findings[thread].error);
    if (findings[thread].peak.power > all.peak.power) all.peak = findings[thread].peak;
  }
  printf("fft: %" PRIu32 " points\n", points);
  printf("strongest tone: bin %" PRIu32 ", power %.6f\n", all.peak.bin, all.peak.power / points / points);
  printf("round-trip error: %.3e\n", all.error);
  print_verdict(all.checksum, all.peak.bin == tone_bin() && all.error < TOLERANCE);
  return 0;
}
