package dev.residuum.core.formula;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The value of a formula: a number, a vector of them, or a matrix of such rows. */
public record Tensor(@Nullable Expr number, List<Tensor> parts) {
    public static Tensor of(Expr number) {
        return new Tensor(number, List.of());
    }

    static Tensor of(int size, IntFunction<Tensor> part) {
        return new Tensor(null, IntStream.range(0, size).mapToObj(part).toList());
    }

    public int rank() {
        return number != null ? 0 : 1 + parts.get(0).rank();
    }

    /** The number that this is known to be. */
    public Expr scalar() {
        return requireNonNull(number);
    }

    Tensor map(UnaryOperator<Expr> change) {
        return number != null
                ? of(change.apply(number))
                : of(parts.size(), i -> parts.get(i).map(change));
    }

    /** Entry by entry, with one of the same shape. */
    Tensor zip(Tensor other, BinaryOperator<Expr> join) {
        return number != null
                ? of(join.apply(number, other.scalar()))
                : of(parts.size(), i -> parts.get(i).zip(other.parts.get(i), join));
    }

    /** The sum over this one's last index and the other's first. */
    Tensor dot(Tensor other) {
        return rank() > 1
                ? of(parts.size(), i -> parts.get(i).dot(other))
                : IntStream.range(0, parts.size())
                        .mapToObj(i -> other.parts
                                .get(i)
                                .map(entry -> parts.get(i).scalar().times(entry)))
                        .reduce((a, b) -> a.zip(b, Expr::plus))
                        .orElseThrow();
    }

    /** The length along each index. */
    List<Integer> shape() {
        return number != null
                ? List.of()
                : Stream.concat(Stream.of(parts.size()), parts.get(0).shape().stream())
                        .toList();
    }

    /** What it is, as a message says it. */
    public String describe() {
        return switch (rank()) {
            case 0 -> "a number";
            case 1 -> "a vector of " + parts.size();
            default -> "a " + parts.size() + " × " + parts.get(0).parts.size() + " matrix";
        };
    }
}
