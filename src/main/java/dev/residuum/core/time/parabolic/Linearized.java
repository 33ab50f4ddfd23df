package dev.residuum.core.time.parabolic;

import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;

/** A stage's Jacobian, with the linear method set up for it. */
record Linearized(Matrix jacobian, LinearMethod.SetUp setUp) {}
