//! The build's stand-ins for a nucleus: the words in which the assemblers spend their time, and
//! those from which `scaffold.fth` makes the rest.

use crate::compiler::{Compiler, Native};
use crate::dictionary::{Action, Layer};
use crate::error::{Cause, Outcome};

pub(crate) const WORDS: &[(&str, Native)] = &[
    ("DUP", |c| shuffle::<1, 2>(c, [0, 0])),
    ("DROP", |c| c.pop().map(drop)),
    ("SWAP", |c| shuffle::<2, 2>(c, [1, 0])),
    ("OVER", |c| shuffle::<2, 3>(c, [0, 1, 0])),
    ("ROT", |c| shuffle::<3, 3>(c, [1, 2, 0])),
    ("NIP", |c| shuffle::<2, 1>(c, [1])),
    ("TUCK", |c| shuffle::<2, 3>(c, [1, 0, 1])),
    ("2DUP", |c| shuffle::<2, 4>(c, [0, 1, 0, 1])),
    ("2DROP", |c| shuffle::<2, 0>(c, [])),
    ("DEPTH", |c| c.push(c.stack.len() as u16)),
    (">R", |c| c.pop().map(|value| c.returns.push(value))),
    ("R>", |c| pop_return(c).and_then(|value| c.push(value))),
    ("R@", |c| {
        c.push(*c.returns.last().ok_or(Cause::StackEmpty)?)
    }),
    ("1+", |c| unary(c, |a| a.wrapping_add(1))),
    ("1-", |c| unary(c, |a| a.wrapping_sub(1))),
    ("2+", |c| unary(c, |a| a.wrapping_add(2))),
    ("2-", |c| unary(c, |a| a.wrapping_sub(2))),
    ("2*", |c| unary(c, |a| a << 1)),
    ("+", |c| binary(c, u16::wrapping_add)),
    ("-", |c| binary(c, u16::wrapping_sub)),
    ("*", |c| binary(c, u16::wrapping_mul)),
    ("AND", |c| binary(c, |a, b| a & b)),
    ("OR", |c| binary(c, |a, b| a | b)),
    ("XOR", |c| binary(c, |a, b| a ^ b)),
    ("LSHIFT", |c| binary(c, |a, b| a.unbounded_shl(b.into()))),
    ("RSHIFT", |c| binary(c, |a, b| a.unbounded_shr(b.into()))),
    ("0=", |c| unary(c, |a| flag(a == 0))),
    ("=", |c| binary(c, |a, b| flag(a == b))),
    ("<>", |c| binary(c, |a, b| flag(a != b))),
    ("U<", |c| binary(c, |a, b| flag(a < b))),
    ("U>", |c| binary(c, |a, b| flag(a > b))),
    ("WITHIN", within),
    ("C@", |c| c.pop().and_then(|at| c.push(c.cell(at) & 0xFF))),
    ("@", |c| c.pop().and_then(|at| c.push(c.cell(at)))),
    ("!", store),
    ("C!", store_byte),
    ("HERE", |c| c.push(c.here())),
    ("C,", |c| c.pop().and_then(|value| c.lay(&[value as u8]))),
    (",", |c| c.pop().and_then(|value| c.lay_cell(value))),
    ("ALLOT", |c| c.pop().and_then(|n| c.lay(&vec![0; n.into()]))),
    ("LIT", literal),
    ("BRANCH", |c| branch(c, true)),
    ("0BRANCH", |c| c.pop().and_then(|flag| branch(c, flag == 0))),
    ("EXIT", exit),
    ("(;CODE)", does),
    ("(ABORT\")", abort),
    ("(LAYS)", lays),
];

/// Replaces the top `TAKEN` cells by those that `order` picks from them, deepest first.
fn shuffle<const TAKEN: usize, const LEFT: usize>(
    c: &mut Compiler,
    order: [usize; LEFT],
) -> Outcome {
    let cells: [u16; TAKEN] = *c.stack.last_chunk().ok_or(Cause::StackEmpty)?;
    c.stack.truncate(c.stack.len() - TAKEN);
    c.stack.extend(order.map(|index| cells[index]));
    Ok(())
}

fn flag(condition: bool) -> u16 {
    if condition { 0xFFFF } else { 0 }
}

fn unary(c: &mut Compiler, operation: impl Fn(u16) -> u16) -> Outcome {
    let top = c.stack.last_mut().ok_or(Cause::StackEmpty)?;
    *top = operation(*top);
    Ok(())
}

fn binary(c: &mut Compiler, operation: impl Fn(u16, u16) -> u16) -> Outcome {
    let right = c.pop()?;
    unary(c, |left| operation(left, right))
}

fn within(c: &mut Compiler) -> Outcome {
    let high = c.pop()?;
    binary(c, |n, low| {
        flag(n.wrapping_sub(low) < high.wrapping_sub(low))
    })
}

fn pop_return(c: &mut Compiler) -> Outcome<u16> {
    c.returns.pop().ok_or(Cause::StackEmpty)
}

fn store(c: &mut Compiler) -> Outcome {
    let (address, value) = (c.pop()?, c.pop()?);
    c.set_cell(address, value);
    Ok(())
}

fn store_byte(c: &mut Compiler) -> Outcome {
    let (address, value) = (c.pop()?, c.pop()?);
    c.memory[usize::from(address)] = value as u8;
    Ok(())
}

fn literal(c: &mut Compiler) -> Outcome {
    let value = c.inline_cell();
    c.push(value)
}

fn branch(c: &mut Compiler, taken: bool) -> Outcome {
    let target = c.inline_cell();
    if taken {
        c.ip = target;
    }
    Ok(())
}

fn exit(c: &mut Compiler) -> Outcome {
    c.ip = pop_return(c)?;
    Ok(())
}

/// In the image machine code follows, and in the scaffold a thread.
fn does(c: &mut Compiler) -> Outcome {
    let code = c.ip;
    let word = c.dictionary.latest();
    word.action = match word.layer {
        Layer::Scaffold => Action::Does(code),
        Layer::Image => Action::MachineCode,
    };
    let token = word.value;
    c.set_cell(token, code);
    exit(c)
}

fn inline_string(c: &mut Compiler) -> String {
    let start = usize::from(c.ip) + 1;
    let end = start + usize::from(c.memory[start - 1]);
    c.ip = end as u16;
    String::from_utf8_lossy(&c.memory[start..end]).into_owned()
}

fn abort(c: &mut Compiler) -> Outcome {
    if c.pop()? != 0 {
        return Err(Cause::Aborted(inline_string(c)));
    }
    let end = c.ip + 1 + u16::from(c.memory[usize::from(c.ip)]);
    c.ip = c.adjusted(end, "ALIGNED")?;
    Ok(())
}

fn lays(c: &mut Compiler) -> Outcome {
    let name = inline_string(c);
    c.compile_named(&name)
}
