package dev.residuum.core.plan;

import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.relaxation.Adi;
import dev.residuum.core.linear.relaxation.Jacobi;
import dev.residuum.core.linear.relaxation.LineSor;
import dev.residuum.core.linear.relaxation.OptimalOmega;
import dev.residuum.core.linear.relaxation.Sip;
import dev.residuum.core.linear.relaxation.Sor;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.Ordering;
import java.util.function.Function;

/** The relaxation methods by name, with the defaults that suit a solver and those that suit a smoother. */
final class Sweeps {
    private Sweeps() {}

    static LinearSolver solver(MethodName name, Parts parts) {
        SolverOptions options = parts.options();
        Matrix matrix = parts.matrix();
        boolean hasOmega = Catalogue.of(name).options().contains("omega");
        double omega = !hasOmega
                ? 1
                : options.omega() != null
                        ? options.omega()
                        : switch (name) {
                            case SOR -> OptimalOmega.sor(matrix);
                            case SSOR -> OptimalOmega.ssor(matrix);
                            case LINE_SOR -> OptimalOmega.lineSor((Stencil) parts.shifted());
                            default -> 1;
                        };
        double[] parameters = options.parameter() != null
                ? new double[] {options.parameter()}
                : name == MethodName.ADI
                        ? Adi.optimalCycle((Stencil) matrix)
                        : new double[] {parts.traits().dimensions() == 3 ? 0.85 : 0.92};
        boolean solvesLines = name == MethodName.LINE_SOR || name == MethodName.SIP;
        Sweep sweep = solvesLines && !parts.nullSpace().isEmpty()
                ? Sweep.correcting(
                        matrix,
                        parts.nullSpace()
                                .around(
                                        sweep(
                                                        name,
                                                        parts.shifted(),
                                                        omega,
                                                        options.ordering() == Ordering.RED_BLACK,
                                                        parameters)
                                                .fromZero(),
                                        matrix.size()))
                : sweep(name, matrix, omega, options.ordering() == Ordering.RED_BLACK, parameters);
        LinearSolver repeated = sweep.repeated(matrix);
        return (b, x, monitor) -> {
            if (hasOmega) {
                monitor.omega(omega);
            }
            repeated.iterate(b, x, monitor);
        };
    }

    /** Smoothing wants the top of the spectrum damped, so the defaults differ from a solver's. */
    static Function<Matrix, Sweep> smoother(MethodName name, SolverOptions options, int dimensions) {
        double omega = name != MethodName.GAUSS_SEIDEL && options.omega() != null
                ? options.omega()
                : switch (name) {
                    case JACOBI -> dimensions == 0 ? 2.0 / 3 : 2.0 * dimensions / (2 * dimensions + 1);
                    case PSEUDO_TRANSIENT -> 0.8;
                    case SOR -> 1.15;
                    default -> 1;
                };
        double parameter =
                options.parameter() != null ? options.parameter() : name == MethodName.ADI ? Math.sqrt(8) : 0.3;
        return matrix -> sweep(name, matrix, omega, options.ordering() == Ordering.RED_BLACK, parameter);
    }

    private static Sweep sweep(MethodName name, Matrix matrix, double omega, boolean coloured, double... parameters) {
        return switch (name) {
            case JACOBI -> Sweep.correcting(matrix, Jacobi.weighted(matrix, omega));
            case PSEUDO_TRANSIENT -> Sweep.correcting(matrix, Jacobi.localTimeSteps(matrix, omega));
            case GAUSS_SEIDEL, SOR -> new Sor(matrix, omega, coloured);
            case SSOR -> new Sor(matrix, omega, coloured).symmetric();
            case LINE_SOR -> new LineSor((Stencil) matrix, omega, coloured);
            case ADI -> new Adi((Stencil) matrix, parameters);
            case SIP -> Sweep.correcting(matrix, new Sip((Stencil) matrix, parameters[0]));
            default -> throw new IllegalArgumentException(name + " is no relaxation method");
        };
    }
}
