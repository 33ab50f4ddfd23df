package dev.residuum.core.nonlinear;

import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Reason;
import org.jspecify.annotations.Nullable;

/** Newton's method: J(u) δ = r(u), solved inexactly, with a search for a step that lowers the residual, or a fixed relaxation. */
public final class Newton extends NonlinearMethod {
    private final LinearMethod inner;
    private final @Nullable Double relaxation;

    private int mostShortened = Integer.MAX_VALUE;

    /** Gives up once its steps show that the start is too far from a solution, for a caller that can find a nearer one. */
    public static Newton nearby(LinearMethod inner) {
        Newton newton = new Newton(inner, null);
        newton.mostShortened = 1;
        return newton;
    }

    public Newton(LinearMethod inner, @Nullable Double relaxation) {
        this.inner = inner;
        this.relaxation = relaxation;
    }

    @Override
    void advance(Iterate iterate) {
        iterate.solve(inner, iterate.jacobian(), true);
        if (relaxation != null) {
            iterate.take(relaxation);
        } else if (!iterate.search(100)) {
            throw new Halt(Reason.STAGNATED, "no step along Newton's direction lowers the residual");
        } else if (iterate.shortened > mostShortened) {
            throw new Halt(Reason.STAGNATED, "its steps had to be shortened");
        }
    }

    @Override
    int patience() {
        return relaxation == null ? 10 : (int) (30 / Math.min(1, relaxation));
    }
}
