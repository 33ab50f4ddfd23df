package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the fields that a mirror turns over, such as the momentum across it. A wall holds those at zero. */
record Reflection(List<Equation.LawSystem.Fluxes> axes, List<Field> fields, States states) {
    private static final int MOST_ODD = 4;

    /** The fewest fields that change sign with an axis and leave the fluxes as they were; none if there are no such. */
    List<Integer> odd(int axis) {
        for (int size = 1; size <= Math.min(MOST_ODD, fields.size() - 1); size++) {
            // Two fields of linear sound are alike in all but their names.
            Optional<List<Integer>> found = subsets(size, fields.size())
                    .filter(odd -> mirrors(axis, odd))
                    .min(Comparator.comparing(
                            odd -> !fields.get(odd.get(0)).name().matches("[uvwmq].?")));
            if (found.isPresent()) {
                return found.get();
            }
        }
        return List.of();
    }

    /** Those of the later fields come first. */
    private static Stream<List<Integer>> subsets(int size, int below) {
        return size == 0
                ? Stream.of(List.of())
                : IntStream.iterate(below - 1, last -> last >= 0, last -> last - 1)
                        .boxed()
                        .flatMap(last -> subsets(size - 1, last)
                                .map(rest -> Stream.concat(rest.stream(), Stream.of(last))
                                        .toList()));
    }

    private boolean mirrors(int axis, List<Integer> odd) {
        for (int along = 0; along < axes.size(); along++) {
            for (int field = 0; field < fields.size(); field++) {
                Expr flux = axes.get(along).carried().get(field).expr();
                Expr mirrored = flux.substitute(slot -> Slots.isField(slot) && odd.contains(Slots.field(slot))
                        ? Expr.variable(slot).negate()
                        : Expr.variable(slot));
                if (!states.agree(mirrored, odd.contains(field) == (along == axis) ? flux : flux.negate())) {
                    return false;
                }
            }
        }
        return true;
    }
}
