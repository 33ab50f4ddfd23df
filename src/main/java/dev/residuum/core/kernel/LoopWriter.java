package dev.residuum.core.kernel;

import static org.objectweb.asm.Opcodes.*;

import java.lang.invoke.MethodHandles;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Writes a list of instructions as a hidden class that calls the Vector API. The class is unloaded once nothing holds it. */
final class LoopWriter {
    private static final String PACKAGE = "jdk/incubator/vector/";
    private static final String DOUBLES = PACKAGE + "DoubleVector";
    private static final String LONGS = PACKAGE + "LongVector";
    private static final String VECTOR = "L" + PACKAGE + "Vector;";
    private static final String SPECIES = "L" + PACKAGE + "VectorSpecies;";
    private static final String BINARY = "L" + PACKAGE + "VectorOperators$Binary;";
    private static final String MASK = "L" + PACKAGE + "VectorMask;";

    /** The local variables that hold the arguments of {@link FusedLoop#run}; {@code from} becomes the loop's index. */
    private static final int ROWS = 1;

    private static final int STARTS = 2;
    private static final int PLACES = 3;
    private static final int INDEX = 4;
    private static final int END = 5;

    /** The classes of this machine's vectors, which the written loops read. */
    static final Class<?> DOUBLE_VECTOR = DoubleVector.SPECIES_PREFERRED.vectorType();

    static final Class<?> LONG_VECTOR = LongVector.SPECIES_PREFERRED.vectorType();

    private final List<Instruction> code;
    private final MethodVisitor method;

    private LoopWriter(List<Instruction> code, MethodVisitor method) {
        this.code = code;
        this.method = method;
    }

    static FusedLoop write(List<Instruction> code, int lanes) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(
                V17,
                ACC_FINAL,
                Type.getInternalName(FusedLoop.class) + "$Written",
                null,
                "java/lang/Object",
                new String[] {Type.getInternalName(FusedLoop.class)});
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        new LoopWriter(code, writer.visitMethod(ACC_PUBLIC, "run", "([[D[I[III)V", null, null)).loop(lanes);
        try {
            return (FusedLoop) MethodHandles.lookup()
                    .defineHiddenClass(writer.toByteArray(), true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException refused) {
            throw new LinkageError("a fused loop could not be defined", refused);
        }
    }

    private void loop(int lanes) {
        for (int i = 0; i < code.size(); i++) {
            hoist(i);
        }
        Label top = new Label();
        Label done = new Label();
        method.visitLabel(top);
        method.visitVarInsn(ILOAD, INDEX);
        method.visitVarInsn(ILOAD, END);
        method.visitJumpInsn(IF_ICMPGE, done);
        for (int i = 0; i < code.size(); i++) {
            compute(i);
        }
        method.visitIincInsn(INDEX, lanes);
        method.visitJumpInsn(GOTO, top);
        method.visitLabel(done);
        method.visitInsn(RETURN);
        method.visitMaxs(0, 0);
    }

    /** Each instruction has three local variables: its vector, and then its number or its array and its start in that. */
    private static int local(int instruction) {
        return END + 1 + 3 * instruction;
    }

    /** What an instruction can do before the loop. */
    private void hoist(int i) {
        Instruction instruction = code.get(i);
        switch (instruction.kind()) {
            case LOAD, STORE, RECALL, KEEP -> {
                lookUp(ROWS, instruction, AALOAD);
                // Once the array is known not to be null, the optimizer checks its bounds before the loop and not in
                // it.
                method.visitInsn(DUP);
                method.visitInsn(ARRAYLENGTH);
                method.visitInsn(POP);
                method.visitVarInsn(ASTORE, local(i) + 1);
                lookUp(STARTS, instruction, IALOAD);
                method.visitVarInsn(ISTORE, local(i) + 2);
            }
            case SCALAR -> {
                lookUp(ROWS, instruction, AALOAD);
                method.visitInsn(ICONST_0);
                method.visitInsn(DALOAD);
                method.visitVarInsn(DSTORE, local(i) + 1);
            }
            default -> {}
        }
    }

    private void lookUp(int table, Instruction instruction, int load) {
        method.visitVarInsn(ALOAD, table);
        method.visitVarInsn(ALOAD, PLACES);
        method.visitLdcInsn((int) instruction.argument());
        method.visitInsn(IALOAD);
        method.visitInsn(load);
    }

    private void compute(int i) {
        Instruction instruction = code.get(i);
        switch (instruction.kind()) {
            case SCALAR, LITERAL -> {
                // The optimizer lifts this out of the loop. A vector that was made before the loop would be allocated.
                species();
                if (instruction.kind() == Instruction.Kind.LITERAL) {
                    method.visitLdcInsn(Double.longBitsToDouble(instruction.argument()));
                } else {
                    method.visitVarInsn(DLOAD, local(i) + 1);
                }
                method.visitMethodInsn(
                        INVOKESTATIC, DOUBLES, "broadcast", "(" + SPECIES + "D)L" + DOUBLES + ";", false);
            }
            case STORE, KEEP -> {
                push(instruction, 0);
                address(i);
                method.visitMethodInsn(INVOKEVIRTUAL, DOUBLES, "intoArray", "([DI)V", false);
                return;
            }
            case LOAD, RECALL -> {
                species();
                address(i);
                method.visitMethodInsn(
                        INVOKESTATIC, DOUBLES, "fromArray", "(" + SPECIES + "[DI)L" + DOUBLES + ";", false);
            }
            case ADD -> call(instruction, "add");
            case SUBTRACT -> call(instruction, "sub");
            case MULTIPLY -> call(instruction, "mul");
            case DIVIDE -> call(instruction, "div");
            case NEGATE -> call(instruction, "neg");
            case ABS -> call(instruction, "abs");
            case SQRT -> call(instruction, "sqrt");
            case MIN -> call(instruction, "min");
            case MAX -> call(instruction, "max");
            case FMA -> call(instruction, "fma");
            case MINMOD -> minmod(instruction, local(i) + 1);
            case TWO_TO -> shift(instruction, "LSHL");
            case EXPONENT -> shift(instruction, "LSHR");
            case IF_LESS -> select(instruction, "LT");
            case IF_LESS_OR_EQUAL -> select(instruction, "LE");
            case IF_EQUAL -> select(instruction, "EQ");
        }
        narrow(DOUBLES);
        method.visitVarInsn(ASTORE, local(i));
    }

    private void species() {
        method.visitFieldInsn(GETSTATIC, DOUBLES, "SPECIES_PREFERRED", SPECIES);
    }

    private void address(int i) {
        method.visitVarInsn(ALOAD, local(i) + 1);
        method.visitVarInsn(ILOAD, INDEX);
        if (code.get(i).kind() == Instruction.Kind.LOAD || code.get(i).kind() == Instruction.Kind.STORE) {
            method.visitVarInsn(ILOAD, local(i) + 2);
            method.visitInsn(IADD);
        }
    }

    private void push(Instruction instruction, int operand) {
        method.visitVarInsn(ALOAD, local(instruction.operands().get(operand)));
    }

    private void call(Instruction instruction, String name) {
        int count = instruction.operands().size();
        for (int operand = 0; operand < count; operand++) {
            push(instruction, operand);
        }
        invoke(DOUBLES, name, VECTOR.repeat(count - 1), DOUBLES);
    }

    private void invoke(String owner, String name, String arguments, String result) {
        method.visitMethodInsn(INVOKEVIRTUAL, owner, name, "(" + arguments + ")L" + result + ";", false);
        if (result.equals(LONGS)) {
            narrow(LONGS);
        }
    }

    /** In a long method the optimizer puts off inlining, and could not bind the next call without being told the exact class of its receiver. */
    private void narrow(String type) {
        method.visitFieldInsn(
                GETSTATIC,
                Type.getInternalName(LoopWriter.class),
                type.equals(LONGS) ? "LONG_VECTOR" : "DOUBLE_VECTOR",
                "Ljava/lang/Class;");
        method.visitInsn(SWAP);
        method.visitMethodInsn(
                INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
        method.visitTypeInsn(CHECKCAST, type);
    }

    private String operator(String name, String kind) {
        String type = "L" + PACKAGE + "VectorOperators$" + kind + ";";
        method.visitFieldInsn(GETSTATIC, PACKAGE + "VectorOperators", name, type);
        return type;
    }

    private void select(Instruction instruction, String comparison) {
        push(instruction, 3);
        push(instruction, 2);
        push(instruction, 0);
        String operator = operator(comparison, "Comparison");
        push(instruction, 1);
        invoke(DOUBLES, "compare", operator + VECTOR, PACKAGE + "VectorMask");
        invoke(DOUBLES, "blend", VECTOR + MASK, DOUBLES);
    }

    /** Moves bits between the place of the exponent and the end of the significand. */
    private void shift(Instruction instruction, String way) {
        pushBits(instruction, 0);
        String operator = operator(way, "Binary");
        method.visitLdcInsn(52L);
        invoke(LONGS, "lanewise", operator + "J", LONGS);
        if (way.equals("LSHR")) {
            method.visitLdcInsn(Double.doubleToLongBits(0x1p52));
            invoke(LONGS, "or", "J", LONGS);
        }
        invoke(LONGS, "reinterpretAsDoubles", "", DOUBLES);
    }

    /** On the bits, with the first operand's sign s taken out: max(0, min(a ⊕ s, b ⊕ s)) ⊕ s. */
    private void minmod(Instruction instruction, int spare) {
        pushBits(instruction, 0);
        method.visitInsn(DUP);
        withBits("AND", Long.MIN_VALUE);
        method.visitVarInsn(ASTORE, spare);
        flipSign(spare);
        pushBits(instruction, 1);
        flipSign(spare);
        invoke(LONGS, "min", VECTOR, LONGS);
        withBits("MAX", 0);
        flipSign(spare);
        invoke(LONGS, "reinterpretAsDoubles", "", DOUBLES);
    }

    private void pushBits(Instruction instruction, int operand) {
        push(instruction, operand);
        invoke(DOUBLES, "reinterpretAsLongs", "", LONGS);
    }

    private void withBits(String name, long bits) {
        operator(name, "Associative");
        method.visitLdcInsn(bits);
        invoke(LONGS, "lanewise", BINARY + "J", LONGS);
    }

    private void flipSign(int sign) {
        operator("XOR", "Associative");
        method.visitVarInsn(ALOAD, sign);
        invoke(LONGS, "lanewise", BINARY + VECTOR, LONGS);
    }
}
