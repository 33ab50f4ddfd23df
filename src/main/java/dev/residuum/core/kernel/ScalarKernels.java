package dev.residuum.core.kernel;

/** The plain loops: the definition of each kernel, and what runs without the vector module. */
class ScalarKernels implements Kernels {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void add(double[] out, int outAt, double scale, double[] a, int aAt, int n) {
        for (int i = 0; i < n; i++) {
            out[outAt + i] += scale * a[aAt + i];
        }
    }

    @Override
    public void addProduct(double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int n) {
        for (int i = 0; i < n; i++) {
            out[outAt + i] += scale * a[aAt + i] * b[bAt + i];
        }
    }

    @Override
    public void addThree(
            double[] out,
            int outAt,
            double scale,
            double[] west,
            double[] own,
            double[] east,
            double[] x,
            int xAt,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            out[outAt + i] += (west[i] * x[xAt + i - 1] + own[i] * x[xAt + i] + east[i] * x[xAt + i + 1]) * scale;
        }
    }

    @Override
    public void addDifference(
            double[] out,
            int outAt,
            double scale,
            double[] weight,
            int weightAt,
            double[] a,
            int highAt,
            int lowAt,
            int n) {
        for (int i = 0; i < n; i++) {
            out[outAt + i] += (a[highAt + i] - a[lowAt + i]) * weight[weightAt + i] * scale;
        }
    }

    @Override
    public void raise(double[] out, double[] a, int from, int to) {
        for (int i = from; i < to; i++) {
            if (a[i] > out[i]) {
                out[i] = a[i];
            }
        }
    }

    @Override
    public void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n) {
        for (int i = 0; i < n; i++) {
            out[outAt + i] = a[aAt + i] * b[bAt + i];
        }
    }

    @Override
    public void butterflies(double[] z, int from, int to, int quarter) {
        int span = 2 * BATCH * quarter;
        for (int t = 0; t < (to - from) / 4 * BATCH; t++) {
            int within = t & (BATCH * quarter - 1);
            int a = 2 * BATCH * from + 8 * (t - within) + 2 * within - (t & (BATCH - 1));
            int b = a + span;
            int c = b + span;
            int d = c + span;
            double evenSumRe = z[a] + z[c];
            double evenGapRe = z[a] - z[c];
            double oddSumRe = z[b] + z[d];
            double oddGapRe = z[b] - z[d];
            double evenSumIm = z[a + BATCH] + z[c + BATCH];
            double evenGapIm = z[a + BATCH] - z[c + BATCH];
            double oddSumIm = z[b + BATCH] + z[d + BATCH];
            double oddGapIm = z[b + BATCH] - z[d + BATCH];
            z[a] = evenSumRe + oddSumRe;
            z[a + BATCH] = evenSumIm + oddSumIm;
            z[b] = evenGapRe + oddGapIm;
            z[b + BATCH] = evenGapIm - oddGapRe;
            z[c] = evenSumRe - oddSumRe;
            z[c + BATCH] = evenSumIm - oddSumIm;
            z[d] = evenGapRe - oddGapIm;
            z[d + BATCH] = evenGapIm + oddGapRe;
        }
    }

    @Override
    public void rotate(double[] z, int from, double[] turns) {
        for (int m = 0; m < turns.length; m += 2) {
            double cos = turns[m];
            double sin = turns[m + 1];
            for (int t = 0; t < BATCH; t++) {
                int at = BATCH * (2 * from + m) + t;
                double re = z[at];
                double im = z[at + BATCH];
                z[at] = re * cos - im * sin;
                z[at + BATCH] = re * sin + im * cos;
            }
        }
    }

    @Override
    public void restrict(double[] fine, int oddAt, double[] coarse, int from, int to) {
        for (int c = from; c < to; c++) {
            coarse[c] = fine[c] + 0.5 * (fine[oddAt + c - 1] + fine[oddAt + c]);
        }
    }

    @Override
    public void interpolate(double[] coarse, double[] fine, int evenAt, int oddAt, int from, int to) {
        for (int c = from; c < to; c++) {
            fine[evenAt + c] += coarse[c];
            fine[oddAt + c] += 0.5 * (coarse[c] + coarse[c + 1]);
        }
    }

    @Override
    public void combine(
            StarRun run, double[] u, int at, double sign, double keep, double[] b, int bAt, double[] out, int outAt) {
        combineFrom(run.from(), run, u, at, sign, keep, b, bAt, out, outAt);
    }

    @Override
    public void relax(StarRun run, double[] u, double[] b, int at, double omega) {
        relaxFrom(run.from(), run, u, b, at, omega);
    }

    static void combineFrom(
            int from,
            StarRun run,
            double[] u,
            int at,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt) {
        for (int i = from; i < run.to(); i++) {
            out[outAt + i] = keep * b[bAt + i] + sign * run.product(u, at, i);
        }
    }

    static void relaxFrom(int from, StarRun run, double[] u, double[] b, int at, double omega) {
        for (int i = from; i < run.to(); i++) {
            u[at + i] += omega * (b[at + i] - run.product(u, at, i)) / run.weights()[StarRun.CENTRE][i];
        }
    }
}
