package dev.residuum.core.formula;

/**
 * One operation of a {@link Program}, which owns the register of its own index and reads the registers a, b and c.
 *
 * @param varies whether it can differ between the points of a row
 * @param inputs a bit for each variable that it depends on
 */
record Step(Expr expr, int a, int b, int c, boolean varies, long inputs) {}
