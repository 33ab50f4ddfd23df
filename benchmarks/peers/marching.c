// Three equations on a periodic square, each advanced by Heun's method with a given number of steps.
// usage: marching gray-scott|allen-cahn|burgers POINTS STEPS; it prints the seconds and the last field at the centre.
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HALO = 2 };
static long points, pitch, plane;
static double spacing;

// One row of an Euler step from `in`, blended with `base`: to = (1 - weight) base + weight (in + dt F(in)).
typedef void Row(const double *restrict in, const double *base, double *to, double weight, double dt);

static inline double laplacian(const double *c) { return (c[-1] + c[1] + c[-pitch] + c[pitch] - 4 * c[0]) / (spacing * spacing); }

static void gray_scott(const double *restrict in, const double *base, double *to, double weight, double dt) {
#pragma omp simd
  for (long i = 0; i < points; i++) {
    const double *u = in + i, *v = u + plane;
    double reaction = *u * *v * *v;
    to[i] = (1 - weight) * base[i] + weight * (*u + dt * (2e-5 * laplacian(u) - reaction + 0.04 * (1 - *u)));
    to[i + plane] = (1 - weight) * base[i + plane] + weight * (*v + dt * (1e-5 * laplacian(v) + reaction - 0.1 * *v));
  }
}

static void allen_cahn(const double *restrict in, const double *base, double *to, double weight, double dt) {
#pragma omp simd
  for (long i = 0; i < points; i++) to[i] = (1 - weight) * base[i] + weight * (in[i] + dt * (laplacian(in + i) + in[i] * (1 - in[i] * in[i])));
}

// Half the monotonized central slope.
static inline double half_slope(const double *c, long along) {
  double behind = c[0] - c[-along], ahead = c[along] - c[0], central = (behind + ahead) / 4;
  return fmax(0, fmin(central, fmin(behind, ahead))) + fmin(0, fmax(central, fmax(behind, ahead)));
}

// Godunov's flux of u²/2 through the face after a node.
static inline double flux(const double *c, long along) {
  double speed = fmax(fmax(c[0] + half_slope(c, along), half_slope(c + along, along) - c[along]), 0);
  return speed * speed / 2;
}

static void burgers(const double *restrict in, const double *base, double *to, double weight, double dt) {
#pragma omp simd
  for (long i = 0; i < points; i++) {
    const double *c = in + i;
    to[i] = (1 - weight) * base[i] + weight * (*c + dt / spacing * (flux(c - 1, 1) - flux(c, 1) + flux(c - pitch, pitch) - flux(c, pitch)));
  }
}

static void stage(Row *row, int fields, double *in, const double *base, double *to, double weight, double dt) {
  for (double *field = in; field < in + fields * plane; field += plane) {
    for (long j = 0; j < points; j++) {
      memcpy(field + j * pitch - HALO, field + j * pitch + points - HALO, HALO * sizeof(double));
      memcpy(field + j * pitch + points, field + j * pitch, HALO * sizeof(double));
    }
    memcpy(field - HALO * pitch, field + (points - HALO) * pitch, HALO * pitch * sizeof(double));
    memcpy(field + points * pitch, field, (HALO * pitch - HALO) * sizeof(double));
  }
#pragma omp parallel for
  for (long j = 0; j < points; j++) row(in + j * pitch, base + j * pitch, to + j * pitch, weight, dt);
}

int main(int count, char **words) {
  if (count != 4) return fputs("usage: marching gray-scott|allen-cahn|burgers POINTS STEPS\n", stderr), 2;
  Row *row = !strcmp(words[1], "burgers") ? burgers : !strcmp(words[1], "allen-cahn") ? allen_cahn : gray_scott;
  int fields = row == gray_scott ? 2 : 1, steps = atoi(words[3]);
  points = atol(words[2]), pitch = points + 2 * HALO, plane = pitch * pitch;
  spacing = (row == burgers ? 1 : row == allen_cahn ? 64 : 2.5) / points;
  double dt = (row == burgers ? 0.05 : row == allen_cahn ? 30 : 1000) / steps;
  double *state = (double *)calloc(4 * plane, sizeof(double)) + HALO * pitch + HALO, *half = state + 2 * plane;
  for (long node = 0; node < points * points; node++) {
    double x = node % points * spacing, y = node / points * spacing, *at = state + node / points * pitch + node % points;
    double east = (x - 1.2) * (x - 1.2), north = (y - 1.3) * (y - 1.3);
    if (row == burgers) *at = 0.5 + sin(2 * M_PI * (x + y));
    if (row == allen_cahn) *at = 0.005 + 0.1 * sin(M_PI * x / 8 + 2 * cos(M_PI * y / 16)) * cos(3 * M_PI * y / 32 + sin(M_PI * x / 32));
    if (row == gray_scott) *at = 1 - exp(-40 * (east + north)) / 2, at[plane] = exp(-40 * (east + 2 * north)) / 4;
  }
  double began = omp_get_wtime();
  while (steps--) {
    stage(row, fields, state, state, half, 1, dt);
    stage(row, fields, half, state, state, 0.5, dt);
  }
  printf("{\"seconds\": %g, \"centre\": %.10g}\n", omp_get_wtime() - began, state[(fields - 1) * plane + points / 2 * (pitch + 1)]);
}
