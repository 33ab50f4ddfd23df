package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.problem.TimeOptions;
import java.util.ArrayList;
import java.util.List;

/** The numerical flux of {@link SaintVenant} between two columns of water. */
record WaterFlux(double gravity, TimeOptions.NumericalFlux kind) {
    Expr celerity(Expr column) {
        return Expr.call(Op.SQRT, column.times(gravity));
    }

    Expr pressureRise(Reconstruction.Pair column) {
        return column.jump().times(column.mean()).times(gravity);
    }

    /** The fluxes between two columns on one bed, less the pressure of the left one. With HLLEM, what flows along the face is upwinded. */
    List<Expr> riemann(Reconstruction.Pair column, List<Reconstruction.Pair> velocity, int axis) {
        Reconstruction.Pair across = velocity.get(axis);
        RiemannFan fan = RiemannFan.of(
                kind,
                across.left()
                        .minus(celerity(column.left()))
                        .lesser(across.right().minus(celerity(column.right()))),
                across.left()
                        .plus(celerity(column.left()))
                        .greater(across.right().plus(celerity(column.right()))));
        Reconstruction.Pair flow = new Reconstruction.Pair(
                column.left().times(across.left()), column.right().times(across.right()));
        Expr mass = fan.hll(flow, column.jump());
        List<Expr> fluxes = new ArrayList<>(List.of(mass));
        for (int along = 0; along < velocity.size(); along++) {
            Reconstruction.Pair own = velocity.get(along);
            Reconstruction.Pair carried = new Reconstruction.Pair(
                    flow.left().times(own.left()),
                    flow.right().times(own.right()).plus(along == axis ? pressureRise(column) : Expr.ZERO));
            fluxes.add(
                    along != axis && kind == TimeOptions.NumericalFlux.HLLEM
                            ? mass.times(mass.ifBelow(Expr.ZERO, own.right(), own.left()))
                            : fan.hll(
                                    carried,
                                    column.right()
                                            .times(own.right())
                                            .minus(column.left().times(own.left()))));
        }
        return fluxes;
    }
}
