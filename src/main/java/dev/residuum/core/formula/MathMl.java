package dev.residuum.core.formula;

import dev.residuum.core.formula.Tokens.Kind;
import dev.residuum.core.formula.Tokens.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Typesets equations that have been parsed. A token holds only letters, digits or one known sign, so no user's text becomes markup. */
public final class MathMl {
    private static final Map<String, String> SIGNS = Map.of(
            "*", "⋅", "-", "−", "<", "&lt;", ">", "&gt;", "<=", "≤", ">=", "≥", "!=", "≠", "&&", "∧", "||", "∨", "==",
            "=");
    private static final Map<String, String> OPERATORS =
            Map.of("grad", "<mo>∇</mo>", "div", "<mo>∇⋅</mo>", "lap", "<msup><mo>∇</mo><mn>2</mn></msup>");
    private static final Map<String, String> GREEK = Map.ofEntries(
            Map.entry("alpha", "α"),
            Map.entry("beta", "β"),
            Map.entry("gamma", "γ"),
            Map.entry("epsilon", "ε"),
            Map.entry("eta", "η"),
            Map.entry("theta", "θ"),
            Map.entry("kappa", "κ"),
            Map.entry("lambda", "λ"),
            Map.entry("mu", "μ"),
            Map.entry("nu", "ν"),
            Map.entry("pi", "π"),
            Map.entry("rho", "ρ"),
            Map.entry("sigma", "σ"),
            Map.entry("phi", "φ"),
            Map.entry("psi", "ψ"),
            Map.entry("omega", "ω"));

    private final List<Token> tokens;
    private int next;

    private MathMl(String text) {
        tokens = Tokens.of(text);
    }

    /** One math element, with a row for each equation. */
    public static String of(List<String> equations) {
        return equations.stream()
                .map(text -> "<mtr><mtd>" + new MathMl(text).row() + "</mtd></mtr>")
                .collect(Collectors.joining(
                        "",
                        "<math xmlns=\"http://www.w3.org/1998/Math/MathML\" display=\"block\"><mtable>",
                        "</mtable></math>"));
    }

    private String peek() {
        return tokens.get(next).text();
    }

    private boolean ended() {
        return tokens.get(next).kind() == Kind.END;
    }

    private String row() {
        List<String> items = new ArrayList<>();
        while (!ended() && !peek().equals(")") && !peek().equals("]")) {
            if (peek().equals("/") && !items.isEmpty()) {
                next++;
                items.add("<mfrac>" + bare(items.remove(items.size() - 1)) + bare(power()) + "</mfrac>");
            } else {
                items.add(power());
            }
        }
        return "<mrow>" + String.join("", items) + "</mrow>";
    }

    private String power() {
        String base = primary();
        if (!peek().equals("^")) {
            return base;
        }
        next++;
        return "<msup>" + base + bare(signed()) + "</msup>";
    }

    private String signed() {
        return peek().equals("-") || peek().equals("+") ? "<mrow>" + primary() + signed() + "</mrow>" : power();
    }

    private String primary() {
        if (ended()) {
            return "<mrow/>";
        }
        Token token = tokens.get(next++);
        String text = token.text();
        if (text.equals("(") || text.equals("[")) {
            String inner = row();
            return "<mrow><mo>" + text + "</mo>" + inner
                    + (ended() ? "" : "<mo>" + tokens.get(next++).text() + "</mo>") + "</mrow>";
        }
        if (text.equals("∂")) {
            boolean raised = peek().equals("^");
            next += raised ? 1 : 0;
            String order = raised ? "<msup><mo>∂</mo>" + primary() + "</msup>" : "<mo>∂</mo>";
            return "<mrow>" + order + (peek().equals("/") ? "" : power()) + "</mrow>";
        }
        if (token.kind() == Kind.SIGN) {
            return "<mo>" + SIGNS.getOrDefault(text, text) + "</mo>";
        }
        if (token.kind() == Kind.NUMBER) {
            return "<mn>" + text + "</mn>";
        }
        if (!peek().equals("(")) {
            return name(text);
        }
        if (text.equals("sqrt") || text.equals("abs")) {
            String argument = bare(primary());
            return text.equals("sqrt")
                    ? "<msqrt>" + argument + "</msqrt>"
                    : "<mrow><mo>|</mo>" + argument + "<mo>|</mo></mrow>";
        }
        String function = text.matches("d[xyzrtn]")
                ? "<msub><mo>∂</mo><mi>" + text.charAt(1) + "</mi></msub>"
                : OPERATORS.getOrDefault(text, name(text));
        String argument = primary();
        boolean plain = (OPERATORS.containsKey(text) || function.contains("∂"))
                && bare(argument).matches("<mrow><mi>[^<]*</mi></mrow>");
        return "<mrow>" + function + (plain ? bare(argument) : argument) + "</mrow>";
    }

    /** Without its brackets, for a place that groups it anyway. */
    private static String bare(String group) {
        String open = "<mrow><mo>(</mo>";
        String close = "<mo>)</mo></mrow>";
        return group.startsWith(open) && group.endsWith(close)
                ? group.substring(open.length(), group.length() - close.length())
                : group;
    }

    private static String name(String text) {
        int cut = text.lastIndexOf('_');
        return cut > 0 && cut < text.length() - 1
                ? "<msub>" + identifier(text.substring(0, cut)) + identifier(text.substring(cut + 1)) + "</msub>"
                : identifier(text);
    }

    private static String identifier(String text) {
        return "<mi>" + GREEK.getOrDefault(text, text) + "</mi>";
    }
}
