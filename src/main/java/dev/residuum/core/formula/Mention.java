package dev.residuum.core.formula;

import dev.residuum.core.formula.Tokens.Kind;
import dev.residuum.core.formula.Tokens.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;

/** A name in a formula that is no function, without the letters of its derivatives. */
public record Mention(String name, int position, boolean differentiated) {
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
