package dev.residuum.core.formula;

import dev.residuum.core.formula.Tokens.Kind;
import dev.residuum.core.formula.Tokens.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A name in a formula that is no function, without the letters of its derivatives. */
public record Mention(String name, int position, boolean differentiated) {
    private static final Pattern RATE =
            Pattern.compile("\\b[A-Za-z]\\w{0,63}_[xyzr]{0,4}tt?[xyzr]{0,4}\\b|\\bdt\\(|∂t");
    /** Derivatives of the fourth order, then of the second, and then whatever may be part of one. */
    private static final List<Pattern> DERIVATIVES = Stream.of(
                    "\\b\\w{1,64}_[xyzr]{4}\\b|\\blap\\(lap\\(",
                    "\\b\\w{1,64}_[xyzr]{2,3}\\b|\\b(lap|div)\\(|∇|Δ|∂²", "\\bd[xyz]\\(|∂")
            .map(Pattern::compile)
            .toList();

    /** Words for a message, such as ", at position 3,"; none if the rate is only in a parameter. */
    public static String placeOfRate(String text) {
        return place(text, List.of(RATE));
    }

    public static String placeOfHighestDerivative(String text) {
        return place(text, DERIVATIVES);
    }

    private static String place(String text, List<Pattern> patterns) {
        return patterns.stream()
                .map(pattern -> pattern.matcher(text))
                .filter(Matcher::find)
                .findFirst()
                .map(found -> ", at position " + (found.start() + 1) + ",")
                .orElse("");
    }

    /** The names of a formula in order; a defined one is taken whole. */
    public static List<Mention> in(String text, Predicate<String> isDefined, Parser.Limits limits) {
        Parser.requireShort(text, limits);
        List<Token> tokens = Tokens.of(text, isDefined);
        List<Mention> mentions = new ArrayList<>();
        for (int k = 0; k < tokens.size() - 1; k++) {
            Token token = tokens.get(k);
            String before = k == 0 ? "" : tokens.get(k - 1).text();
            boolean called = tokens.get(k + 1).text().equals("(") && !isDefined.test(token.text());
            boolean below =
                    before.equals("∂") && k > 1 && tokens.get(k - 2).text().equals("/");
            if (token.kind() == Kind.NAME && !called && !below && Parser.isFreeName(token.text())) {
                Matcher subscripted = Operators.SUBSCRIPTED.matcher(token.text());
                boolean derived = subscripted.matches() && !isDefined.test(token.text());
                boolean operand = List.of("∂", "∇", Tokens.LAPLACIAN).contains(before)
                        || (before.equals("(")
                                && k > 1
                                && Operators.NAMES.contains(tokens.get(k - 2).text())
                                && tokens.get(k + 1).text().equals(")"));
                mentions.add(new Mention(
                        derived ? subscripted.group(1) : token.text(), token.position(), derived || operand));
            }
        }
        return mentions;
    }
}
