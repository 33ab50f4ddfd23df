package dev.residuum.core.problem;

import dev.residuum.core.linear.SparseMatrix;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is to be solved. */
public sealed interface Equation {
    /** The equations by name. */
    enum Type {
        POISSON,
        DIFFUSION,
        SYSTEM,
        CONSERVATION_LAW,
        WAVE,
        SHALLOW_WATER,
        LINEAR_SYSTEM;

        /** Whether it is diffusion, with or without other terms and fields. */
        public boolean diffuses() {
            return this == POISSON || this == DIFFUSION || this == SYSTEM;
        }

        /** Whether it is advanced by explicit schemes, and has no steady form. */
        public boolean isHyperbolic() {
            return this == CONSERVATION_LAW || this == WAVE || this == SHALLOW_WATER;
        }
    }

    Type type();

    /** The unknowns that have conditions and a starting state. */
    List<Field> fields();

    /** The names of the fields that are advanced, which gauges record. */
    default List<String> names() {
        return fields().stream()
                .filter(field -> !field.coupling().hidden())
                .map(Field::name)
                .toList();
    }

    /** Whether fields are tied by their rates or their conditions, or stand for each other's derivatives, so that none can be solved for alone. */
    default boolean isTightlyCoupled() {
        return fields().size() > 1 && (hasConstraints() || hasCrossFlux());
    }

    /** Whether a field stands for a derivative, stores another's rate, or takes its condition from another's equation. */
    default boolean hasConstraints() {
        return fields().stream()
                .anyMatch(field -> field.coupling().hidden()
                        || !field.coupling().storage().expr().isZero()
                        || field.boundary()
                                .pieces()
                                .anyMatch(piece -> piece.condition() instanceof Condition.Borrowed));
    }

    /** Whether a flux holds other fields' slopes, or its own field's along another axis. */
    default boolean hasCrossFlux() {
        return fields().stream()
                .flatMap(field -> field.coupling().cross().stream())
                .anyMatch(flux -> !flux.expr().isZero());
    }

    /** Every value that may change while the problem runs. */
    default Stream<Value> values() {
        return fields().stream().flatMap(Field::values);
    }

    /** Poisson's equation, diffusion, or a system of diffusing fields. */
    record Diffusion(Type type, List<Field> fields) implements Equation {}

    /** ∂u/∂t + ∇·flux = source + ∇·(diffusivity ∇u). */
    record ConservationLaw(Field field, List<Value> flux) implements Equation {
        @Override
        public Type type() {
            return Type.CONSERVATION_LAW;
        }

        @Override
        public List<Field> fields() {
            return List.of(field);
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(field.values(), flux.stream());
        }
    }

    /** ∂²u/∂t² = ∇·(speed² ∇u) + source. */
    record Wave(Field field, Value speed, Value initialRate) implements Equation {
        @Override
        public Type type() {
            return Type.WAVE;
        }

        @Override
        public List<Field> fields() {
            return List.of(field);
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(field.values(), Stream.of(speed));
        }
    }

    /** ∂eta/∂t = −∇·(depth v) − ∂depth/∂t and ∂v/∂t = −gravity ∇eta; the field is eta. */
    record ShallowWater(Field field, Value depth, double gravity, List<Value> initialVelocity) implements Equation {
        @Override
        public Type type() {
            return Type.SHALLOW_WATER;
        }

        @Override
        public List<Field> fields() {
            return List.of(field);
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(field.values(), Stream.of(depth));
        }

        @Override
        public List<String> names() {
            return List.of("eta", "u", "v").subList(0, 1 + initialVelocity.size());
        }
    }

    /** matrix · u = rhs. */
    record LinearSystem(SparseMatrix matrix, double[] rhs, double[] initial, double @Nullable [] exact)
            implements Equation {
        @Override
        public Type type() {
            return Type.LINEAR_SYSTEM;
        }

        @Override
        public List<Field> fields() {
            return List.of();
        }
    }
}
