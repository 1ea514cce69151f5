//! Emits Cranelift's instructions for a program.

mod builder;
mod calls;
mod containers;
mod control;
mod flow;
mod grids;
mod growth;
mod guards;
mod kernels;
mod merge;
mod numbers;
mod operations;
mod state;
mod texts;
mod values;
mod variables;

use std::collections::BTreeMap;
use std::rc::Rc;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Function, InstBuilder, StackSlotData, StackSlotKind};
use cranelift_codegen::isa::TargetIsa;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

pub(crate) use self::builder::Request;
use self::builder::{Emitter, signature};
use self::flow::Pass;
use self::state::State;
use crate::exit::Exit;
use crate::layout::VALUE;

/// Plans only get more general, so far fewer passes are ever needed.
const MAX_PASSES: usize = 200;

/// Fills `function`, and returns the exits that it refers to.
pub(crate) fn emit(request: &Request, function: &mut Function) -> Option<Vec<Rc<Exit>>> {
    let mut plans = BTreeMap::new();
    for _ in 0..MAX_PASSES {
        let mut context = FunctionBuilderContext::new();
        let mut b = start(function, &mut context, request.isa);
        let &[machine, values] = b.block_params(b.current_block()?) else { return None };
        let size = request.program.height as u32 * VALUE as u32;
        let frame =
            b.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, size, 4));
        let at = request.header.unwrap_or(0);
        let e = Emitter {
            b,
            request,
            layout: request.layout,
            machine,
            frame,
            state: State::default(),
            at,
            blamed: at,
            snapshot: None,
            snapshots: Vec::new(),
            unchecked: Vec::new(),
            raw_parts: Vec::new(),
            characters: Vec::new(),
            wholes: Vec::new(),
            updated: None,
            identities: 0,
            signatures: Vec::new(),
        };
        let (ahead, loops) = Default::default();
        let mut pass = Pass { e, plans: &mut plans, values, holds: true, ahead, loops };
        pass.run();
        if pass.holds {
            let exits = pass.e.emit_exits(values);
            pass.e.b.seal_all_blocks();
            pass.e.b.finalize(request.isa.frontend_config());
            return Some(exits);
        }
    }
    None
}

/// Fills `function` with code that only returns.
pub(crate) fn nothing(function: &mut Function, isa: &dyn TargetIsa) {
    let mut context = FunctionBuilderContext::new();
    let mut b = start(function, &mut context, isa);
    let zero = b.ins().iconst(I64, 0);
    b.ins().return_(&[zero]);
}

/// All code takes the machine and the address of its values, and returns a word.
fn start<'a>(
    function: &'a mut Function,
    context: &'a mut FunctionBuilderContext,
    isa: &dyn TargetIsa,
) -> FunctionBuilder<'a> {
    function.clear();
    function.signature = signature(isa, &[I64, I64], I64);
    let mut b = FunctionBuilder::new(function, context);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    b
}
