//! Stands in for the backend in a build without Cranelift. Nothing of it can be made.
#![allow(missing_docs, reason = "see the real one")]

use std::convert::Infallible;
use std::marker::PhantomData;

use crate::exit::Departure;
use crate::kinds::Kinds;
use crate::runtime::Runtime;

pub struct Backend(Infallible);

pub struct Code<R>(Infallible, PhantomData<R>);

impl Backend {
    pub fn new() -> Option<Self> {
        None
    }

    pub fn compile<R>(&mut self, _: &R, _: Option<usize>, _: &[Kinds], _: bool) -> Option<Code<R>> {
        match self.0 {}
    }
}

impl<R: Runtime> Code<R> {
    pub fn address(&self) -> usize {
        match self.0 {}
    }

    pub fn run_loop(&self, _: &R, _: &mut R::Machine, _: &mut Vec<R::Value>) -> Departure {
        match self.0 {}
    }

    pub fn call(&self, _: &R, _: &mut R::Machine, _: &mut [R::Value]) -> R::Value {
        match self.0 {}
    }
}
