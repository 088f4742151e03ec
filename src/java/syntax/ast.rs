//! The tree of a Java 17 source file. Offsets count bytes of its text.
//!
//! Type parameters, type arguments, annotations, `throws` and `permits` are left out, since they
//! change nothing at run time. Only the names and bounds of type parameters are kept.

/// A dotted name, such as `java.util.List`.
pub(crate) type Name = String;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CompilationUnit {
    /// Empty for the default package.
    pub package: Name,
    pub imports: Vec<Import>,
    pub classes: Vec<Class>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Import {
    /// Without a final `.*`.
    pub name: Name,
    pub is_static: bool,
    pub is_wildcard: bool,
    pub offset: usize,
}

/// The modifiers as written: those that an interface or an enum implies are not filled in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Modifiers {
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
    pub is_native: bool,
    pub is_private: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClassKind {
    Class,
    /// Also an annotation type, whose members are left out.
    Interface,
    Enum,
    Record,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Class {
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub name: String,
    pub type_parameters: Vec<TypeParameter>,
    pub superclass: Option<Type>,
    /// What a class implements, or what an interface extends.
    pub interfaces: Vec<Type>,
    /// Of a record.
    pub components: Vec<Parameter>,
    /// Of an enum.
    pub constants: Vec<EnumConstant>,
    pub members: Vec<Member>,
    /// Of the name.
    pub offset: usize,
}

/// Kept so that `T` is not taken for a class. It erases to its first bound, or to `Object`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypeParameter {
    pub name: String,
    pub bound: Option<Type>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EnumConstant {
    pub name: String,
    pub arguments: Vec<Expr>,
    pub body: Option<Vec<Member>>,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Member {
    /// `int a, b;` gives two.
    Field {
        modifiers: Modifiers,
        variable: Variable,
    },
    Method(Method),
    Initializer {
        is_static: bool,
        body: Block,
    },
    Class(Class),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MethodKind {
    Method,
    Constructor,
    /// A record's `R { … }`. Its parameters are the components, and are not repeated here.
    CompactConstructor,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Method {
    pub kind: MethodKind,
    pub modifiers: Modifiers,
    pub type_parameters: Vec<TypeParameter>,
    /// `void` for a constructor.
    pub result: Type,
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub body: Option<Block>,
    /// Of the name.
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameter {
    /// An array type for `T...`, and `Inferred` for a lambda's bare parameter.
    pub ty: Type,
    pub name: String,
    pub is_varargs: bool,
    pub offset: usize,
}

/// One declarator of a field or a local variable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    /// With the dimensions that follow the name, as in `int a[]`.
    pub ty: Type,
    pub name: String,
    pub is_final: bool,
    /// `int[] a = {1}` is read as `int[] a = new int[] {1}`.
    pub value: Option<Expr>,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    pub base: BaseType,
    pub dimensions: usize,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BaseType {
    Void,
    Primitive(Primitive),
    Named(Name),
    /// `var`, or nothing written.
    Inferred,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

pub(crate) type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StatementKind {
    Empty,
    Block(Block),
    Variables(Vec<Variable>),
    Class(Box<Class>),
    Expr(Expr),
    /// `if … else if … else`, flat so that a long chain is not deep. There is at least one branch.
    If {
        branches: Vec<Branch>,
        otherwise: Option<Box<Statement>>,
    },
    While {
        condition: Expr,
        body: Box<Statement>,
    },
    DoWhile {
        body: Box<Statement>,
        condition: Expr,
    },
    For {
        init: Vec<Statement>,
        condition: Option<Expr>,
        update: Vec<Expr>,
        body: Box<Statement>,
    },
    ForEach {
        variable: Box<Variable>,
        items: Expr,
        body: Box<Statement>,
    },
    Switch(Box<Switch>),
    Labeled {
        label: String,
        body: Box<Statement>,
    },
    Break(Option<String>),
    Continue(Option<String>),
    Return(Option<Expr>),
    Yield(Expr),
    Throw(Expr),
    Try(Box<Try>),
    Synchronized {
        lock: Expr,
        body: Block,
    },
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
    /// `this(…);`
    ThisConstructor {
        arguments: Vec<Expr>,
    },
    /// `super(…);` or `outer.super(…);`
    SuperConstructor {
        outer: Option<Expr>,
        arguments: Vec<Expr>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Branch {
    pub condition: Expr,
    pub body: Statement,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Switch {
    pub subject: Expr,
    pub cases: Vec<Case>,
}

/// One `case a, b:`, `default:` or `case a ->`, with the statements up to the next.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub labels: Vec<Expr>,
    pub is_default: bool,
    /// False after `->`. In a switch expression, `-> value;` is read as `-> yield value;`.
    pub falls_through: bool,
    pub body: Block,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Try {
    pub resources: Vec<Resource>,
    pub body: Block,
    pub catches: Vec<Catch>,
    pub finally: Option<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Resource {
    Declared(Variable),
    Existing(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Catch {
    pub types: Vec<Type>,
    pub name: String,
    pub body: Block,
    pub offset: usize,
}

/// Parentheses leave no node.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    /// Of the member's name in a call or a field access, of the operator in a binary expression
    /// or an assignment, and otherwise of the first token.
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ExprKind {
    Literal(Literal),
    /// One identifier: a variable, a class or the start of a package. `a.b.c` is two `Field`s.
    Name(String),
    /// `this` or `Outer.this`.
    This(Option<Name>),
    /// `super` or `Outer.super`, only as the target of a `Field`, a `Call` or a `MethodRef`.
    Super(Option<Name>),
    Field {
        target: Box<Expr>,
        name: String,
    },
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Call {
        target: Option<Box<Expr>>,
        name: String,
        arguments: Vec<Expr>,
    },
    New(Box<New>),
    /// `new int[2][3][]`. `ty` is the whole array's type.
    NewArray {
        ty: Box<Type>,
        lengths: Vec<Expr>,
    },
    /// `new int[] {1, 2}`. `ty` is the whole array's type, and is filled in for nested braces too.
    ArrayOf {
        ty: Box<Type>,
        elements: Vec<Expr>,
    },
    /// `-1` is one literal, so that `-2147483648` is an `int`.
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    /// `++` and `--`. `op` is `Add` or `Subtract`.
    Step {
        op: BinaryOp,
        is_prefix: bool,
        target: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `op` is that of a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Of `(A & B) x` only `A` is kept.
    Cast {
        ty: Box<Type>,
        operand: Box<Expr>,
    },
    InstanceOf {
        operand: Box<Expr>,
        ty: Box<Type>,
        binding: Option<String>,
    },
    Lambda(Box<Lambda>),
    /// `name` is `new` for a constructor. A class as target is a `Name`, a `Field` or a `Type`.
    MethodRef {
        target: Box<Expr>,
        name: String,
    },
    /// An array or generic type, only as the target of a `MethodRef`.
    Type(Box<Type>),
    /// `String.class`
    ClassLiteral(Box<Type>),
    Switch(Box<Switch>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Null,
    Bool(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// In UTF-16, since an escape can make a lone surrogate. `"a" + "b"` is one literal.
    String(Vec<u16>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct New {
    /// Of `outer.new Inner()`.
    pub outer: Option<Expr>,
    pub ty: Type,
    pub arguments: Vec<Expr>,
    /// Of an anonymous class.
    pub body: Option<Vec<Member>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lambda {
    pub parameters: Vec<Parameter>,
    pub body: LambdaBody,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LambdaBody {
    Expr(Expr),
    Block(Block),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Plus,
    Negate,
    /// `!`
    Not,
    /// `~`
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitAnd,
    BitXor,
    BitOr,
    /// `&&`
    And,
    /// `||`
    Or,
}
