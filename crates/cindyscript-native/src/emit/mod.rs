//! Emits Cranelift's instructions for a program.

mod builder;
mod calls;
mod containers;
mod control;
mod detour;
mod flow;
mod grids;
mod growth;
mod guards;
mod kernels;
mod merge;
mod numbers;
mod operations;
mod owners;
mod state;
mod texts;
mod values;
mod variables;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Function, Signature, StackSlotData, StackSlotKind, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

pub(crate) use self::builder::Request;
use self::builder::{Emitter, signature};
pub(crate) use self::detour::detour;
use self::flow::Pass;
use self::state::State;
use crate::exit::Exit;
use crate::layout::VALUE;

/// Plans only get more general, so far fewer passes are ever needed.
const MAX_PASSES: usize = 200;

/// Fills `function`, and returns the exits that it refers to.
pub(crate) fn emit(request: &Request, function: &mut Function) -> Option<Vec<Rc<Exit>>> {
    let (mut plans, mut calling) = (BTreeMap::new(), BTreeSet::new());
    for _ in 0..MAX_PASSES {
        let mut context = FunctionBuilderContext::new();
        // All code takes the machine and the address of its values, and returns a word.
        let (mut b, parameters) =
            start(function, &mut context, signature(request.isa, &[I64, I64], I64));
        let [machine, values] = parameters[..] else { return None };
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
            calling,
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
        calling = pass.e.calling;
    }
    None
}

/// Opens the first block of `function`, and gives its parameters.
fn start<'a>(
    function: &'a mut Function,
    context: &'a mut FunctionBuilderContext,
    signature: Signature,
) -> (FunctionBuilder<'a>, Vec<Value>) {
    function.clear();
    function.signature = signature;
    let mut b = FunctionBuilder::new(function, context);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    let parameters = b.block_params(entry).to_vec();
    (b, parameters)
}
