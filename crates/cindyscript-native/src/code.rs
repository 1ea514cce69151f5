//! Executable memory, and the way into it.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;
use std::ptr;
use std::rc::Rc;
use std::sync::OnceLock;

use cranelift_codegen::Context;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use crate::emit::{self, Request};
use crate::exit::{Departure, Exit};
use crate::kinds::Kinds;
use crate::runtime::{Helpers, Runtime};

/// The compiler, with the memory that it reuses.
pub struct Backend {
    isa: OwnedTargetIsa,
    /// The address of the one piece of code that all share. It is never freed.
    detour: usize,
    context: Context,
}

/// Machine code for a function, or for one loop of a program.
pub struct Code<R> {
    memory: Memory,
    /// The code has their addresses.
    _exits: Vec<Rc<Exit>>,
    unit: *const R,
    /// How many values it starts with.
    height: usize,
    is_loop: bool,
}

struct Memory {
    module: ManuallyDrop<JITModule>,
    address: *const u8,
}

impl Backend {
    /// `None` if the processor is unknown, or the system refuses executable memory.
    pub fn new() -> Option<Self> {
        static SHARED: OnceLock<Option<(OwnedTargetIsa, usize)>> = OnceLock::new();
        let shared = SHARED.get_or_init(|| {
            let mut backend = Self { isa: host()?, detour: 0, context: Context::new() };
            emit::detour(&mut backend.context.func, &*backend.isa);
            let memory = ManuallyDrop::new(backend.finish()?);
            Some((backend.isa, memory.address.expose_provenance()))
        });
        let (isa, detour) = shared.clone()?;
        Some(Self { isa, detour, context: Context::new() })
    }

    /// Compiles the loop with this header, or else the whole program as a function. It starts with
    /// values of the kinds in `stack`. With `is_thorough`, steps that have never run are compiled too.
    pub fn compile<R: Runtime>(
        &mut self,
        unit: &R,
        header: Option<usize>,
        stack: &[Kinds],
        is_thorough: bool,
    ) -> Option<Code<R>> {
        let request = Request {
            program: unit.program(),
            layout: unit.layout(),
            helpers: Helpers::of::<R>(),
            unit: ptr::from_ref(unit).expose_provenance(),
            isa: &*self.isa,
            detour: self.detour,
            header,
            stack,
            is_thorough,
        };
        self.context.clear();
        let exits = emit::emit(&request, &mut self.context.func)?;
        let (height, is_loop) = (stack.len(), header.is_some());
        Some(Code { memory: self.finish()?, _exits: exits, unit, height, is_loop })
    }

    fn finish(&mut self) -> Option<Memory> {
        let module =
            JITModule::new(JITBuilder::with_isa(self.isa.clone(), default_libcall_names()));
        let mut memory = Memory { module: ManuallyDrop::new(module), address: ptr::null() };
        let id = memory.module.declare_anonymous_function(&self.context.func.signature).ok()?;
        let defined = memory.module.define_function(id, &mut self.context);
        if let Err(cranelift_module::ModuleError::Compilation(fault)) = &defined {
            debug_assert!(false, "{fault:?}\n{}", self.context.func);
        }
        defined.ok()?;
        memory.module.finalize_definitions().ok()?;
        memory.address = memory.module.get_finalized_function(id);
        Some(memory)
    }
}

fn host() -> Option<OwnedTargetIsa> {
    if !cfg!(all(target_pointer_width = "64", target_endian = "little")) {
        return None;
    }
    let mut flags = settings::builder();
    for (name, value) in [
        // What is emitted is lean already, and a script waits for its code.
        ("opt_level", "none"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("unwind_info", "false"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("use_colocated_libcalls", "false"),
        ("is_pic", "false"),
    ] {
        flags.set(name, value).ok()?;
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

impl<R: Runtime> Code<R> {
    /// What [`crate::Op::Call`] jumps to. It is good for as long as this lives.
    pub fn address(&self) -> usize {
        self.memory.address.expose_provenance()
    }

    /// Runs a loop from its header, and leaves the stack as it is at the departure.
    #[inline]
    pub fn run_loop(
        &self,
        unit: &R,
        machine: &mut R::Machine,
        stack: &mut Vec<R::Value>,
    ) -> Departure {
        assert!(self.is_loop && stack.len() == self.height);
        stack.reserve(unit.program().height - self.height);
        // SAFETY: the code takes the values, and returns the exit by which it has written new ones.
        unsafe {
            stack.set_len(0);
            let exit = self.enter(unit, machine, stack.as_mut_ptr());
            let exit = &*ptr::with_exposed_provenance::<Exit>(exit);
            stack.set_len(exit.height());
            exit.departure()
        }
    }

    /// Runs a function, which takes the arguments. If the machine has failed, the result is `___`.
    #[inline]
    pub fn call(&self, unit: &R, machine: &mut R::Machine, arguments: &mut [R::Value]) -> R::Value {
        assert!(!self.is_loop && arguments.len() == self.height);
        let mut result = R::Value::default();
        // SAFETY: the code takes the arguments and writes its result over the first, or over `___`.
        unsafe {
            if arguments.is_empty() {
                self.enter(unit, machine, &mut result);
                return result;
            }
            let values = arguments.as_mut_ptr();
            self.enter(unit, machine, values);
            (1..self.height).for_each(|position| values.add(position).write(R::Value::default()));
            values.replace(result)
        }
    }

    /// # Safety
    ///
    /// `values` gives as many as the code starts with, and has room for what it ends with.
    #[inline]
    unsafe fn enter(&self, unit: &R, machine: &mut R::Machine, values: *mut R::Value) -> usize {
        assert!(ptr::eq(unit, self.unit) && unit.is_current(machine));
        type Entry<M, V> = unsafe extern "C" fn(*mut M, *mut V) -> usize;
        // SAFETY: all code has this signature. What it refers to lives with the unit, by `Runtime`.
        unsafe {
            let entry: Entry<R::Machine, R::Value> = std::mem::transmute(self.memory.address);
            entry(machine, values)
        }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: running code is borrowed, or was called through an address that is still good.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}
