//! `msll lsp`: the language server's connection and message loop.

mod files;
mod requests;
mod server;
mod setup;
mod view;

use gen_lsp_types::{self as lsp, Notification as _};
use lsp_server::{Connection, ErrorCode, Message, Notification, Response};

use super::Status;
use crate::Error;
use server::Server;
use setup::Client;

/// Serve an editor over standard input and output
#[derive(clap::Args)]
#[command(after_help = "Example, as an editor's server command:\n  msll lsp")]
pub(super) struct Args {
    /// Some clients pass this; it is the only transport
    #[arg(long, hide = true)]
    stdio: bool,
}

pub(super) fn run() -> Result<Status, Error> {
    let failed = |error: lsp_server::ProtocolError| {
        Error::Usage(format!("the language client broke off: {error}"))
    };
    let (connection, threads) = Connection::stdio();
    let mut server = Server::default();
    let (id, params) = connection.initialize_start().map_err(failed)?;
    let client = Client::new(params);
    server.workspace.lookup.libs = client.libs(&mut server.files);
    connection.initialize_finish(id, setup::to_value(setup::introduction())).map_err(failed)?;
    if let Some(request) = client.watch_request(&server.workspace.lookup.libs) {
        send(&connection, request);
    }
    let status = serve(&mut server, &connection);
    drop(connection);
    threads.join().map(|()| status).map_err(|source| Error::Read { path: "<stdin>".into(), source })
}

/// If the client is gone, the loop ends with its input.
fn send(connection: &Connection, message: impl Into<Message>) {
    let _ = connection.sender.send(message.into());
}

/// The protocol has a server refuse requests and drop notifications between `shutdown` and `exit`.
fn await_exit(connection: &Connection) {
    for message in &connection.receiver {
        if let Message::Request(request) = message {
            let reason = "the server has been shut down".to_owned();
            send(
                connection,
                Response::new_err(request.id, ErrorCode::InvalidRequest as i32, reason),
            );
        }
    }
}

/// The connection's input ends after `exit`, which is a failure unless `shutdown` came first.
fn serve(server: &mut Server, connection: &Connection) -> Status {
    for message in &connection.receiver {
        match message {
            Message::Request(request) if requests::is_shutdown(&request) => {
                send(connection, Response::new_ok(request.id, ()));
                await_exit(connection);
                return Status::Passed;
            }
            Message::Request(request) => {
                // Not every client watches files, and a notice may still be on its way.
                if server.workspace.is_outdated() {
                    server.reread();
                }
                publish(server, connection);
                send(connection, server.respond(request));
            }
            Message::Notification(notification) => {
                let method = notification.method.clone();
                if let Err(error) = server.apply(notification) {
                    send(connection, log(format!("msll cannot read this {method}: {error}")));
                }
            }
            Message::Response(_) => {}
        }
        // Of several quick edits only the last is checked.
        if connection.receiver.is_empty() {
            publish(server, connection);
        }
    }
    Status::Failed
}

fn publish(server: &mut Server, connection: &Connection) {
    for notification in server.publications() {
        send(connection, notification);
    }
}

/// A notification has no answer, so its error goes to the client's log.
fn log(message: String) -> Notification {
    let params = lsp::LogMessageParams::new(lsp::MessageType::Error, message);
    Notification::new(lsp::LogMessageNotification::METHOD.into(), params)
}
