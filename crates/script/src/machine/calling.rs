//! Calls into the macro, from the prompt and from bindings.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use super::{Callback, Machine, Ref, Value};
use crate::Waiting;
use crate::error::{Error, Result, fail};
use crate::program::{FunctionId, Kind, Type};

/// Bindings that call the macro, which calls bindings, use the real stack.
const DEEPEST: usize = 48;
/// How long a function may run for a binding that cannot pause.
const HURRIED_SECONDS: f64 = 10.0;

impl Machine {
    /// Lets the host do other things, and fails if it says to stop. It is cheap enough for every millisecond.
    pub async fn pause(&mut self) -> Result<()> {
        if let Some(began) = &mut self.hurry {
            let now = self.host.now();
            if now - *began.get_or_insert(now) > HURRIED_SECONDS {
                fail!("A function that the library called did not return within {HURRIED_SECONDS} seconds");
            }
            return Ok(());
        }
        if self.host.pause().await { Ok(()) } else { Err(Error::stopped()) }
    }

    /// Does work that might wait from a binding that cannot. It is an error if it does wait.
    pub fn hurry<T>(&mut self, work: impl AsyncFnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = self.hurry;
        let (frames, owned, depth, call) = (self.frames.len(), self.owned.len(), self.depth, self.call.clone());
        self.hurry = before.or(Some(None));
        let polled = pin!(work(self)).poll(&mut Context::from_waker(Waker::noop()));
        self.hurry = before.and(self.hurry);
        let Poll::Ready(result) = polled else {
            (self.depth, self.call) = (depth, call);
            self.unwind(frames, owned);
            fail!("A file cannot be read from within a function that the library calls, such as that of a fit")
        };
        result
    }

    /// Calls a function of the macro. A number is converted to the parameter's type. For a reference, pass an address.
    pub fn invoke(&mut self, callback: Callback, arguments: &[Value]) -> Result<Value> {
        self.hurry(async |machine| machine.invoke_waiting(callback, arguments).await)
    }

    /// The same, but the function may read files, and be stopped.
    pub async fn invoke_waiting(&mut self, callback: Callback, arguments: &[Value]) -> Result<Value> {
        let Callback { function, this } = callback;
        let parameters = self.program[function].parameters.clone();
        if parameters.len() != arguments.len() {
            let name = &self.program[function].name;
            fail!("{name} takes {} arguments, but is called with {}", parameters.len(), arguments.len());
        }
        let mut cells = Vec::with_capacity(arguments.len() + 1);
        cells.extend(this.map(|this| this.0));
        for (argument, &ty) in arguments.iter().zip(&*parameters) {
            cells.push(match (argument, self.program.number(ty)) {
                (Value::Number(value), Some(number)) => number.cell_of_real(*value),
                (Value::Int(value), Some(number)) => number.cell_of_int(*value),
                (Value::Pointer(address), None) => address.0,
                (Value::Text(text), None) if ty == Type::TEXT => self.lasting_text(text.as_bytes())?.0,
                _ => fail!("{} is called with something other than a {}", self.program[function].name, self.spell(ty)),
            });
        }
        let cell = self.call_waiting(function, &cells).await?;
        let ty = self.program[function].result;
        Ok(match *self.program.kind(ty) {
            Kind::Void => Value::None,
            Kind::Number(number) if number.is_real() => Value::Number(number.real(cell)),
            Kind::Number(_) | Kind::Enum(..) => Value::Int(cell as i64),
            Kind::Reference(to, _) if let Some(number) = self.program.number(to) => {
                Value::Number(number.real(self.load(Ref(cell))?))
            }
            _ => Value::Pointer(Ref(cell)),
        })
    }

    /// The types of the parameters of a callback.
    pub fn parameters(&self, callback: Callback) -> Vec<Type> {
        self.program[callback.function].parameters.to_vec()
    }

    /// A method of an object's real class, with exactly so many parameters.
    pub fn method(&mut self, object: Ref, name: &str, parameters: usize) -> Result<Option<Callback>> {
        let (whole, ty) = self.whole(object)?;
        let found = self.compiler().method_named(ty, name, parameters)?;
        Ok(found.map(|(function, offset)| Callback { function, this: offset.map(|cells| whole.at(cells as usize)) }))
    }

    /// Calls such a method, as in `c.call_method(object, "Draw", &[option.into()]).await`.
    pub async fn call_method(&mut self, object: Ref, name: &str, arguments: &[Value]) -> Result<Value> {
        match self.method(object, name, arguments.len())? {
            Some(method) => self.invoke_waiting(method, arguments).await,
            None => fail!("{} has no method {name} with {} parameters", self.class_of(object)?, arguments.len()),
        }
    }

    /// A function of the macro or of the library with so many parameters, by a name such as "f" or "TMath::Sin".
    pub fn function_named(&mut self, name: &str, parameters: usize) -> Option<Callback> {
        self.compiler().function_named(name, parameters).map(|function| Callback { function, this: None })
    }

    /// The address of a variable that a table declares, such as `"TVirtualPad* gPad = nullptr;"`. A variable gets its
    /// first value when it is first used.
    pub fn address_of_global(&mut self, name: &str) -> Result<Ref> {
        let address = self.compiler().global_named(name)?;
        self.set_globals()?;
        Ok(address)
    }

    /// The pointer that such a variable holds.
    pub fn global(&mut self, name: &str) -> Result<Ref> {
        let address = self.address_of_global(name)?;
        Ok(Ref(self.load(address)?))
    }

    pub fn set_global(&mut self, name: &str, value: Ref) -> Result<()> {
        let address = self.address_of_global(name)?;
        self.store(address, value.0)
    }

    /// Gives the library's variables that have come into use their first values.
    pub(crate) fn set_globals(&mut self) -> Result<()> {
        while let Some(global) = self.program.unset.pop() {
            if let Some(setter) = self.compiler().setter(global)? {
                self.call_now(setter, &[])?;
            }
        }
        Ok(())
    }

    pub(super) fn call_now(&mut self, function: FunctionId, arguments: &[u64]) -> Result<u64> {
        self.hurry(async |machine| machine.call_waiting(function, arguments).await)
    }

    /// Runs a function to its end. After an error, its variables have been destroyed.
    pub(crate) fn call_waiting<'a>(
        &'a mut self,
        function: FunctionId,
        arguments: &'a [u64],
    ) -> Waiting<'a, Result<u64>> {
        Box::pin(async move {
            if self.depth >= DEEPEST {
                fail!("The recursion is too deep: the library and the macro call each other more than {DEEPEST} times");
            }
            let (frames, owned, call) = (self.frames.len(), self.owned.len(), self.call.clone());
            self.depth += 1;
            let result = self.drive(function, arguments).await.map_err(|error| error.at(self.location()));
            if result.is_err() {
                self.unwind(frames, owned);
            }
            self.depth -= 1;
            self.call = call;
            result
        })
    }

    /// Abandons functions, and destroys their variables as far as that goes.
    pub(super) fn unwind(&mut self, frames: usize, owned: usize) {
        self.frames.truncate(frames);
        while self.owned.len() > owned
            && let Some((address, destructor)) = self.owned.pop()
        {
            if let Some(destructor) = destructor {
                _ = self.call_now(destructor, &[address.0]);
            }
            self.memory.free(address);
        }
    }

    /// Clears up after a future that was dropped.
    pub(crate) fn recover(&mut self) {
        (self.depth, self.hurry) = (0, None);
        self.unwind(0, 0);
    }
}
