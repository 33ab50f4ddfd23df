package dev.residuum.format;

import dev.residuum.core.formula.Parser;

/** The most that a problem's text may hold. */
public record ReadLimits(int jsonDepth, Parser.Limits formulas, int parameters, int snapshots) {
    public static final ReadLimits DEFAULT = new ReadLimits(32, Parser.Limits.DEFAULT, 1000, 10_000);
}
