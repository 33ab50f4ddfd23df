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
    public void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n) {
        for (int i = 0; i < n; i++) {
            out[outAt + i] = a[aAt + i] * b[bAt + i];
        }
    }

    @Override
    public void restrict(double[] fine, double[] coarse, int from, int to) {
        for (int c = from; c < to; c++) {
            coarse[c] = fine[2 * c] + 0.5 * (fine[2 * c - 1] + fine[2 * c + 1]);
        }
    }

    @Override
    public void interpolate(double[] coarse, double[] fine, int at, int from, int to) {
        for (int c = from; c < to; c++) {
            fine[at + 2 * c] += coarse[c];
            fine[at + 2 * c + 1] += 0.5 * (coarse[c] + coarse[c + 1]);
        }
    }

    @Override
    public void combine(
            StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt) {
        combineRange(row, u, sign, keep, b, bAt, out, outAt, 0, row.length());
    }

    @Override
    public void relax(StarRow row, double[] u, double[] b, int first, double omega) {
        relaxRange(row, u, b, omega, first, row.length());
    }

    static void combineRange(
            StarRow row,
            double[] u,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            out[outAt + i] = keep * b[bAt + i] + sign * row.product(u, i);
        }
    }

    static void relaxRange(StarRow row, double[] u, double[] b, double omega, int from, int to) {
        for (int i = from; i < to; i += 2) {
            u[row.at() + i] += omega * (b[row.at() + i] - row.product(u, i)) / row.centre()[i];
        }
    }
}
