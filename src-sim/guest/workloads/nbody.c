/*
 * Follows a cloud of bodies under gravity, in single precision, with leapfrog steps and every pair's force.
 *
 * A body's owner adds up the pulls on it in a fixed order, so the bits do not depend on the number of
 * threads. The two pulls of a pair are worked out separately, which makes momentum a real check.
 */
#include <math.h>

#include "workload.h"

#define MAX_BODIES 1280
#define TIME_STEP 0.02f
/* Added to the square of every distance, to bound the force of a close encounter. */
#define SOFTENING 0.0625f
#define MOMENTUM_TOLERANCE 1e-7
#define ENERGY_TOLERANCE 1e-5

static const uint32_t BODIES[SIZE_COUNT] = {56, 256, MAX_BODIES};
static const unsigned STEPS[SIZE_COUNT] = {2, 4, 6};

typedef struct {
  float x, y, z;
} Vector;

/* What every thread reads. */
typedef struct {
  Vector position;
  float mass;
} Body;

/* What only the owner touches. */
typedef struct {
  Vector velocity, acceleration;
  float potential, first_energy;
} Motion;

static uint32_t body_count;
static unsigned step_count;
static Body bodies[MAX_BODIES] OWN_LINE;
static Motion motions[MAX_BODIES] OWN_LINE;

static inline float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline Vector subtract(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }

static inline Vector add_scaled(Vector a, Vector b, float scale) {
  return (Vector){a.x + b.x * scale, a.y + b.y * scale, a.z + b.z * scale};
}

/* The bodies start at rest in a cube, and their masses add up to about 1. */
static Body body_at(uint32_t index) {
  Vector position = {random_real_at(4 * index), random_real_at(4 * index + 1), random_real_at(4 * index + 2)};
  return (Body){position, (1 + random_real_at(4 * index + 3) / 2) / body_count};
}

static void find_acceleration(uint32_t index) {
  Vector here = bodies[index].position, acceleration = {0};
  float potential = 0;
  for (uint32_t other = 0; other < body_count; other++) {
    if (other == index) continue;
    Vector apart = subtract(bodies[other].position, here);
    float nearness = 1 / sqrtf(dot(apart, apart) + SOFTENING), depth = bodies[other].mass * nearness;
    acceleration = add_scaled(acceleration, apart, depth * nearness * nearness);
    potential -= depth;
  }
  motions[index].acceleration = acceleration;
  motions[index].potential = potential;
}

/* A body is credited with half of each pair's potential energy. */
static float energy_of(uint32_t index) {
  const Motion *motion = &motions[index];
  return bodies[index].mass * (dot(motion->velocity, motion->velocity) + motion->potential) / 2;
}

static inline void half_kick(Motion *motion) {
  motion->velocity = add_scaled(motion->velocity, motion->acceleration, TIME_STEP / 2);
}

static void take_step(Range mine) {
  wait_for_team();
  for (uint32_t i = mine.begin; i < mine.end; i++) {
    half_kick(&motions[i]);
    bodies[i].position = add_scaled(bodies[i].position, motions[i].velocity, TIME_STEP);
  }
  wait_for_team();
  for (uint32_t i = mine.begin; i < mine.end; i++) {
    find_acceleration(i);
    half_kick(&motions[i]);
  }
}

static void work(unsigned thread) {
  Range mine = share_of(body_count, thread);
  for (uint32_t i = mine.begin; i < mine.end; i++) bodies[i] = body_at(i);
  begin_region(thread);
  for (uint32_t i = mine.begin; i < mine.end; i++) {
    find_acceleration(i);
    motions[i].first_energy = energy_of(i);
  }
  for (unsigned step = 0; step < step_count; step++) take_step(mine);
  end_region(thread);
}

static uint64_t checksum_vector(uint32_t index, Vector vector) {
  return checksum_real(3 * index, vector.x) + checksum_real(3 * index + 1, vector.y) +
         checksum_real(3 * index + 2, vector.z);
}

int main(int argc, char **argv) {
  Size size = parse_arguments("nbody", argc, argv);
  body_count = BODIES[size];
  step_count = STEPS[size];
  run_team(work);

  uint64_t checksum = 0;
  Vector momentum = {0};
  double first_energy = 0, energy = 0;
  for (uint32_t i = 0; i < body_count; i++) {
    checksum += checksum_vector(2 * i, bodies[i].position) + checksum_vector(2 * i + 1, motions[i].velocity);
    momentum = add_scaled(momentum, motions[i].velocity, bodies[i].mass);
    first_energy += motions[i].first_energy;
    energy += energy_of(i);
  }
  double momentum_drift = sqrtf(dot(momentum, momentum)), energy_drift = fabs(energy / first_energy - 1);
  printf("nbody: %" PRIu32 " bodies, %u steps\n", body_count, step_count);
  printf("energy: %.6f\n", energy);
  printf("drift: energy %.3e, momentum %.3e\n", energy_drift, momentum_drift);
  print_verdict(checksum, energy_drift < ENERGY_TOLERANCE && momentum_drift < MOMENTUM_TOLERANCE);
  return 0;
}
