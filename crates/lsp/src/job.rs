//! A worker, as the server sees it.

use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::Sender;
use refcheck_process::Child;

use crate::worker::{Reply, Step, Task};

/// Dropping it ends the worker.
pub(crate) struct Job(Arc<()>);

/// What the worker of a job has said, or why it cannot.
pub(crate) struct News {
    pub uri: String,
    pub reply: Result<Reply, String>,
    job: std::sync::Weak<()>,
}

impl Job {
    pub(crate) fn start(uri: &str, task: Task, news: &Sender<News>) -> Self {
        let job = Self(Arc::new(()));
        let (uri, news, token) = (uri.to_owned(), news.clone(), Arc::downgrade(&job.0));
        std::thread::spawn(move || {
            let tell = |reply| _ = news.send(News { uri: uri.clone(), reply, job: token.clone() });
            let steps = || -> Result<(), Box<dyn std::error::Error>> {
                let mut command = Command::new(std::env::current_exe()?);
                command.args(["lsp", "--worker"]);
                let mut worker = Child::spawn(command)?;
                for step in [Step::Lint, Step::Run] {
                    // Each example has its own time limit.
                    let request = serde_json::to_string(&(step, &task))?;
                    let reply = worker
                        .exchange_while(request, Duration::MAX, || token.strong_count() > 0)?;
                    tell(Ok(serde_json::from_slice(&reply)?));
                }
                Ok(())
            };
            if let Err(error) = steps() {
                tell(Err(format!("refcheck cannot check this file: its worker {error}")));
            }
        });
        job
    }

    pub(crate) fn has_sent(&self, news: &News) -> bool {
        news.job.ptr_eq(&Arc::downgrade(&self.0))
    }
}
