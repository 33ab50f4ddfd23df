package dev.residuum.core.time.explicit;

/** The arithmetic that an operator's symbol needs. It leaves out the care for infinities that makes a library's several times slower. */
record Complex(double re, double im) {
    static final Complex ZERO = new Complex(0, 0);
    static final Complex ONE = new Complex(1, 0);

    Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    Complex plus(double other) {
        return new Complex(re + other, im);
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double other) {
        return new Complex(re * other, im * other);
    }

    double squaredSize() {
        return re * re + im * im;
    }

    Complex inverse() {
        return new Complex(re, -im).times(1 / squaredSize());
    }

    Complex exp() {
        double size = Math.exp(re);
        return im == 0 ? new Complex(size, 0) : new Complex(size * Math.cos(im), size * Math.sin(im));
    }
}
