package dev.residuum.format;

import java.util.List;
import java.util.regex.Pattern;

/** Ways of writing a derivative or a condition that books and other programs use, each with ours. */
final class OtherNotations {
    private record Hint(Pattern notation, String remedy) {
        Hint(String notation, String remedy) {
            this(Pattern.compile(notation), remedy);
        }
    }

    private static final int SEARCHED = 2000;

    private static final List<Hint> HINTS = List.of(
            new Hint(
                    "\\b(laplace|laplacian|nabla|del2|gradient|divergence)\\b",
                    "The operators are lap(…), grad(…) and div(…)."),
            new Hint(
                    "/dn\\b|_n\\b|\\bn ?·",
                    "On a side, dn(u) is the outward derivative and 'normal' the outward vector."),
            new Hint(
                    "/d[txyz]2?\\b|\\bdiff\\(|[\\w)]['′″]|∂_|_\\{|[ₜₓ]|\\\\partial",
                    "Write derivatives as u_t and u_xx, as dx(…), or as ∂u/∂x."),
            new Hint(
                    "\\b[A-Za-z](_[txyz]{1,4})?\\(([-\\d.]{1,20}|[xyzt](, ?[xyzt]){1,3})\\)",
                    "A field takes no arguments; a condition's place is the side that it is given for."),
            new Hint(
                    "=[^=]{1,200}[,;][^=]{1,200}[^=<>!]=[^=]",
                    "Give several equations or conditions as a list of texts."));

    private OtherNotations() {}

    /** A sentence to append to a fault in the text, after a space; or nothing. */
    static String hint(String text) {
        String start = text.substring(0, Math.min(text.length(), SEARCHED));
        return HINTS.stream()
                .filter(hint -> hint.notation.matcher(start).find())
                .findFirst()
                .map(hint -> " " + hint.remedy)
                .orElse("");
    }
}
