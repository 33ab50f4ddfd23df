package dev.residuum.web;

import dev.residuum.core.formula.Names;
import dev.residuum.job.History;

/**
 * One iteration.
 *
 * @param level "linear", or "nonlinear" for an outer iteration; each level is counted apart
 * @param outer how many nonlinear iterations had ended before it
 */
public record Residual(long iteration, double residual, double seconds, String level, long outer) {
    static Residual of(History.Entry entry) {
        return new Residual(entry.number(), entry.value(), entry.seconds(), Names.of(entry.kind()), entry.outer());
    }
}
