package dev.residuum.core.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.TimeOptions;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchemeCatalogueTest {
    @ParameterizedTest
    @EnumSource(value = Equation.Type.class, names = "LINEAR_SYSTEM", mode = EnumSource.Mode.EXCLUDE)
    void everySchemeThatTheReaderTakesHasOneEntry(Equation.Type type) {
        assertThat(Stream.concat(
                        Stream.of(TimeOptions.Scheme.AUTO),
                        SchemeCatalogue.of(type).map(TimeScheme::name)))
                .containsExactlyInAnyOrderElementsOf(TimeOptions.Scheme.of(type));
    }
}
