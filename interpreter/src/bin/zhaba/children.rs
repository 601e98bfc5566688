//! Waits for the children of `zhaba --c`, so that none outlives a signal to this process.

pub use system::Children;

#[cfg(unix)]
mod system {
    use kit::cleanup::{processes, signals};
    use std::process::{Child, Output};
    use std::sync::mpsc::{self, Receiver, Sender};
    use std::{io, thread};

    enum Event {
        Signal,
        Ended(io::Result<Output>),
    }

    /// From when this is made, a signal takes effect only in [`Children::finish`].
    pub struct Children {
        sender: Sender<Event>,
        events: Receiver<Event>,
    }

    impl Children {
        pub fn new() -> io::Result<Children> {
            let (sender, events) = mpsc::channel();
            let waker = sender.clone();
            signals::catch(&[], move || _ = waker.send(Event::Signal))?;
            Ok(Children { sender, events })
        }

        /// At a signal the child is killed, with all that it has started.
        pub fn wait(&self, child: Child) -> io::Result<Output> {
            let (id, sender) = (child.id(), self.sender.clone());
            let waiter = move || _ = sender.send(Event::Ended(child.wait_with_output()));
            let event = thread::Builder::new().spawn(waiter).map(|_| self.events.recv());
            if let Ok(Ok(Event::Ended(ended))) = event {
                return ended;
            }
            processes::kill_tree(id);
            // A daemon may hold the child's pipe, so the wait for it has a bound.
            _ = self.events.recv_timeout(std::time::Duration::from_millis(500));
            event.and(Err(io::ErrorKind::Interrupted.into()))
        }

        pub fn are_interrupted(&self) -> bool {
            signals::caught().is_some()
        }

        /// Dies by the signal, if one has come.
        pub fn finish(self) {
            if let Some(signal) = signals::caught() {
                signals::die_by(signal);
            }
        }
    }
}

/// A console sends its Ctrl-C to the children too.
#[cfg(not(unix))]
mod system {
    use std::io;
    use std::process::{Child, Output};

    pub struct Children;

    impl Children {
        pub fn new() -> io::Result<Children> {
            Ok(Children)
        }

        pub fn wait(&self, child: Child) -> io::Result<Output> {
            child.wait_with_output()
        }

        pub fn are_interrupted(&self) -> bool {
            false
        }

        pub fn finish(self) {}
    }
}
