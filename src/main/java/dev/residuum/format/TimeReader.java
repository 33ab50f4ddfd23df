package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Options;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Gauge;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code time}. */
record TimeReader(Formulas formulas, @Nullable Grid grid, int mostSnapshots) {
    private static final int MOST_GAUGES = 1000;

    TimeOptions read(Place time, Equation equation) {
        double end = Objects.requireNonNullElse(
                formulas.positive(time.get("end").required("the time at which to stop")), Double.MAX_VALUE);
        OptionReader given = new OptionReader(formulas, time);
        Scheme scheme =
                Objects.requireNonNullElse(given.place(Options.SCHEME).choice(Scheme.of(equation.type())), Scheme.AUTO);
        boolean law = equation.type() == Equation.Type.CONSERVATION_LAW
                || (equation instanceof Equation.ShallowWater water && water.nonlinear());
        if (law
                && given.place(Options.FLUX).isPresent()
                && !Set.of(Scheme.AUTO, Scheme.MUSCL, Scheme.WENO5, Scheme.UPWIND)
                        .contains(scheme)) {
            given.place(Options.FLUX)
                    .fault("Only 'muscl', 'weno5' and 'upwind' take a flux. Remove it, or use one of them.");
        }
        if (law && given.place(Options.LIMITER).isPresent() && scheme != Scheme.AUTO && scheme != Scheme.MUSCL) {
            given.place(Options.LIMITER).fault("Only 'muscl' has a limiter. Remove it, or use that scheme.");
        }
        TimeOptions options = new TimeOptions(
                end,
                given.get(Options.STEP),
                scheme,
                given.get(Options.TIME_TOLERANCE, 1e-4),
                snapshots(time.get("snapshots"), end),
                given.get(Options.ALLOW_UNSTABLE),
                law ? given.get(Options.LIMITER, TimeOptions.Limiter.MC) : TimeOptions.Limiter.MC,
                law ? given.get(Options.ARTIFICIAL_VISCOSITY, 0) : 0,
                gauges(time.get("gauges")),
                law ? given.get(Options.FLUX) : null);
        time.close();
        return options;
    }

    private List<Double> snapshots(Place place, double end) {
        TreeSet<Double> times = new TreeSet<>(List.of(end));
        if (place.isList()) {
            place.items(mostSnapshots).stream()
                    .map(item -> formulas.number(
                            item.required("a time"),
                            value -> value >= 0 && value <= end * (1 + 1e-12),
                            "from 0 to 'end'"))
                    .filter(Objects::nonNull)
                    .filter(time -> time < end * (1 - 1e-12))
                    .forEach(time -> times.add(time + 0.0));
        } else {
            int count = Objects.requireNonNullElse(formulas.count(place, 1, mostSnapshots), 1);
            IntStream.range(0, count - 1).forEach(i -> times.add(end * i / (count - 1)));
        }
        return List.copyOf(times);
    }

    private List<Gauge> gauges(Place list) {
        List<Gauge> gauges = new ArrayList<>();
        for (Place place : list.items(MOST_GAUGES)) {
            if (!place.required("a gauge").isObject() || grid == null) {
                continue;
            }
            String name = Objects.requireNonNullElse(
                    place.get("name").required("a name for the gauge").text(), "");
            if (name.length() > 200
                    || gauges.stream().anyMatch(gauge -> gauge.name().equals(name))) {
                place.get("name").fault("A gauge needs a name of its own, of at most 200 characters.");
            }
            double[] point = new double[3];
            for (int d = 0; d < grid.dimensions(); d++) {
                Axis axis = grid.axis(d);
                point[d] = Objects.requireNonNullElse(
                        formulas.number(
                                place.get(Grid.AXIS_NAMES.get(d)).required("the gauge's place on each axis"),
                                value -> value >= axis.from() && value <= axis.to(),
                                "on the grid, from " + Names.number(axis.from(), 9) + " to "
                                        + Names.number(axis.to(), 9)),
                        0.0);
            }
            place.close();
            gauges.add(new Gauge(name, point));
        }
        return gauges;
    }
}
