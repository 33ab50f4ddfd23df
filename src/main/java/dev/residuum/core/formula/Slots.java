package dev.residuum.core.formula;

/** The numbering of the variables that an expression can use. The coordinates x, y and z are slots 0 to 2. */
public final class Slots {
    public static final int TIME = 3;
    /** The time step, for terms that hold it. */
    public static final int STEP = 7;

    /** The parameter that a continuation walks. */
    public static final int PARAMETER = 8;

    /** How many times an implicit stage's change the whole step's is: 2 if the stage is the step's midpoint, else 1. */
    public static final int REACH = 9;
    /** The weight of the earlier change in a backward difference of second order. */
    public static final int LAG = 10;
    /** The variable of integration of a {@link Op#MEAN}, which no expression shows outwardly. */
    static final int BOUND = 11;

    private static final int FIRST_NORMAL = 12;
    private static final int FIRST_FIELD = 16;
    private static final int PER_FIELD = 28;

    /** What a field's slot stands for. Each kind but {@code RATE} and {@code CURVATURE} has a value and a gradient. */
    public enum Kind {
        /** The field as coefficients see it. */
        STATE(0),
        /** The field as the operator acts on it: Picard's method holds the state fixed and solves for this. */
        OPERAND(4),
        /** The time derivative. */
        RATE(8),
        /** The operand's second derivative along an axis. */
        CURVATURE(8),
        /** The state from which an implicit stage starts. */
        PREVIOUS(12),
        /** The state before that. */
        EARLIER(16),
        /** On a face: the state's slope across the face before it, along the same axis. */
        BEHIND(20),
        /** And across the face after it. */
        AHEAD(24);

        private final int offset;

        Kind(int offset) {
            this.offset = offset;
        }
    }

    private Slots() {}

    /** The length, along an axis, of the cell that holds the point. */
    public static int length(int axis) {
        return 4 + axis;
    }

    /** A component of the outward unit normal, on the edge of a shape. */
    public static int normal(int axis) {
        return FIRST_NORMAL + axis;
    }

    public static boolean isRate(int slot) {
        return isField(slot) && kind(slot) == Kind.RATE;
    }

    public static int value(int field, Kind kind) {
        return FIRST_FIELD + PER_FIELD * field + kind.offset;
    }

    public static int derivative(int field, Kind kind, int axis) {
        return value(field, kind) + 1 + axis;
    }

    public static boolean isField(int slot) {
        return slot >= FIRST_FIELD;
    }

    public static int field(int slot) {
        return (slot - FIRST_FIELD) / PER_FIELD;
    }

    public static Kind kind(int slot) {
        int offset = (slot - FIRST_FIELD) % PER_FIELD;
        return switch (offset / 4) {
            case 0 -> Kind.STATE;
            case 1 -> Kind.OPERAND;
            case 2 -> offset == 8 ? Kind.RATE : Kind.CURVATURE;
            case 3 -> Kind.PREVIOUS;
            case 4 -> Kind.EARLIER;
            case 5 -> Kind.BEHIND;
            default -> Kind.AHEAD;
        };
    }

    /** Whether the slot is a derivative of a field in space. */
    public static boolean isSlope(int slot) {
        return isField(slot) && axis(slot) >= 0;
    }

    /** The axis along which the slot differentiates its field, or −1 for a plain value. */
    public static int axis(int slot) {
        return (slot - FIRST_FIELD) % 4 - 1;
    }
}
