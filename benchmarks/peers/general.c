// Times a solver for general sparse matrices (analysis, set-up and solve) on -lap u - WAVE (1 + x y / 2) u = f,
// with u = 0 on the sides of the unit square or cube. BoomerAMG preconditions CG, to a relative residual of 1e-8, on one core.
// usage: general DIM INTERVALS WAVE cholmod|umfpack|boomeramg
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <cholmod.h>
#include <umfpack.h>

typedef struct { int n, *start, *column; double *value, *b, *u; } System;

static System assemble(int dim, int intervals, double wave) {
  int m = intervals - 1, stride[3] = {1, m, m * m}, count = 0;
  double h = 1.0 / intervals;
  System s = {.n = stride[dim - 1] * m};
  s.start = calloc(s.n + 1, sizeof(int));
  s.column = calloc(7L * s.n, sizeof(int));
  s.value = calloc(7L * s.n, sizeof(double));
  s.b = calloc(s.n, sizeof(double));
  s.u = calloc(s.n, sizeof(double));
  for (int row = 0; row < s.n; row++) {
    double x = (row % m + 1) * h, y = (row / m % m + 1) * h, z = dim == 3 ? (row / m / m + 1) * h : 0.45;
    for (int way = -dim; way <= dim; way++) {
      int step = way == 0 ? 0 : stride[abs(way) - 1];
      if (way != 0 && row / step % m == (way < 0 ? 0 : m - 1)) continue;
      s.column[count] = way < 0 ? row - step : row + step;
      s.value[count++] = way == 0 ? 2 * dim - wave * h * h * (1 + x * y / 2) : -1;
    }
    s.start[row + 1] = count;
    s.b[row] = h * h * (1 + 100 / (1 + 200 * (pow(x - 0.3, 2) + pow(y - 0.6, 2) + pow(z - 0.45, 2))));
  }
  return s;
}

static double by_cholmod(System s) {
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse a = {.nrow = s.n, .ncol = s.n, .nzmax = s.start[s.n], .p = s.start, .i = s.column, .x = s.value, .stype = 1,
                      .itype = CHOLMOD_INT, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE, .sorted = 1, .packed = 1};
  cholmod_dense b = {.nrow = s.n, .ncol = 1, .nzmax = s.n, .d = s.n, .x = s.b, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
  double began = MPI_Wtime();
  cholmod_factor *factor = cholmod_analyze(&a, &common);
  cholmod_factorize(&a, factor, &common);
  memcpy(s.u, cholmod_solve(CHOLMOD_A, factor, &b, &common)->x, s.n * sizeof(double));
  return MPI_Wtime() - began;
}

static double by_umfpack(System s) {
  void *pattern, *factors;
  double began = MPI_Wtime();
  umfpack_di_symbolic(s.n, s.n, s.start, s.column, s.value, &pattern, NULL, NULL);
  umfpack_di_numeric(s.start, s.column, s.value, pattern, &factors, NULL, NULL);
  umfpack_di_solve(UMFPACK_A, s.start, s.column, s.value, s.u, s.b, factors, NULL, NULL);
  return MPI_Wtime() - began;
}

static HYPRE_ParVector vector(System s, int *rows, double *values, HYPRE_IJVector *handle) {
  HYPRE_ParVector object;
  HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, s.n - 1, handle);
  HYPRE_IJVectorSetObjectType(*handle, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(*handle);
  HYPRE_IJVectorSetValues(*handle, s.n, rows, values);
  HYPRE_IJVectorAssemble(*handle);
  HYPRE_IJVectorGetObject(*handle, (void **)&object);
  return object;
}

static double by_boomeramg(System s) {
  int *rows = calloc(s.n, sizeof(int)), *lengths = calloc(s.n, sizeof(int));
  for (int row = 0; row < s.n; row++) rows[row] = row, lengths[row] = s.start[row + 1] - s.start[row];
  HYPRE_Init();
  HYPRE_IJMatrix handle;
  HYPRE_ParCSRMatrix a;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, s.n - 1, 0, s.n - 1, &handle);
  HYPRE_IJMatrixSetObjectType(handle, HYPRE_PARCSR);
  HYPRE_IJMatrixInitialize(handle);
  HYPRE_IJMatrixSetValues(handle, s.n, lengths, rows, s.column, s.value);
  HYPRE_IJMatrixAssemble(handle);
  HYPRE_IJMatrixGetObject(handle, (void **)&a);
  HYPRE_IJVector right, unknown;
  HYPRE_ParVector b = vector(s, rows, s.b, &right), u = vector(s, rows, s.u, &unknown);

  double began = MPI_Wtime();
  HYPRE_Solver cycle, cg;
  HYPRE_BoomerAMGCreate(&cycle);
  HYPRE_BoomerAMGSetMaxIter(cycle, 1);
  HYPRE_BoomerAMGSetTol(cycle, 0);
  HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
  HYPRE_ParCSRPCGSetTol(cg, 1e-8);
  HYPRE_ParCSRPCGSetTwoNorm(cg, 1);
  HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, cycle);
  HYPRE_ParCSRPCGSetup(cg, a, b, u);
  HYPRE_ParCSRPCGSolve(cg, a, b, u);
  double seconds = MPI_Wtime() - began;
  HYPRE_IJVectorGetValues(unknown, s.n, rows, s.u);
  return seconds;
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  System s = assemble(atoi(argv[1]), atoi(argv[2]), atof(argv[3]));
  double seconds = (argv[4][0] == 'c' ? by_cholmod : argv[4][0] == 'u' ? by_umfpack : by_boomeramg)(s), peak = 0;
  for (int row = 0; row < s.n; row++) peak = fmax(peak, s.u[row]);
  printf("{\"seconds\": %.4f, \"max\": %.12g}\n", seconds, peak);
  MPI_Finalize();
}
