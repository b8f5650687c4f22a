// SPDX-License-Identifier: GPL-2.0

//! The vhost-user back end that makes a [`SharedBus`] a guest's virtio I2C adapter.

use std::{
    io::{self, Read, Write},
    os::unix::net::UnixStream,
    path::{Path, PathBuf},
    sync::{
        atomic::{AtomicBool, Ordering},
        Arc,
    },
    thread,
};

use anyhow::{anyhow, Context, Result};
use vhost::vhost_user::{Listener, VhostUserProtocolFeatures, VhostUserVirtioFeatures};
use vhost_user_backend::{VhostUserBackend, VhostUserDaemon, VringMutex, VringT};
use virtio_bindings::{
    virtio_config::{VIRTIO_F_NOTIFY_ON_EMPTY, VIRTIO_F_VERSION_1},
    virtio_ring::{VIRTIO_RING_F_EVENT_IDX, VIRTIO_RING_F_INDIRECT_DESC},
};
use virtio_queue::{DescriptorChain, QueueT};
use vm_memory::{GuestAddressSpace, GuestMemoryAtomic, GuestMemoryLoadGuard, GuestMemoryMmap};
use vmm_sys_util::{
    epoll::EventSet,
    event::{new_event_consumer_and_notifier, EventConsumer, EventFlag, EventNotifier},
};

use crate::SharedBus;

const VIRTIO_I2C_F_ZERO_LENGTH_REQUEST: u32 = 0;
const VIRTIO_I2C_FLAGS_FAIL_NEXT: u8 = 1 << 0;
const VIRTIO_I2C_FLAGS_M_RD: u8 = 1 << 1;
const VIRTIO_I2C_MSG_OK: u8 = 0;
const VIRTIO_I2C_MSG_ERR: u8 = 1;

type Memory = GuestMemoryAtomic<GuestMemoryMmap>;
type Request = DescriptorChain<GuestMemoryLoadGuard<GuestMemoryMmap>>;

/// What a guest's I2C adapter is wired to: a [`SharedBus`], or something in front of one.
pub trait Wire: Clone + Send + Sync + 'static {
    /// The bus that messages go to, unless the other two methods say otherwise.
    fn bus(&self) -> &SharedBus;

    /// Sends one message, and tells whether it succeeded.
    fn write(&self, address: u8, bytes: &[u8]) -> bool {
        self.bus().transfer(|bus| bus.write(address, bytes))
    }

    /// Reads one message, and tells whether it succeeded.
    fn read(&self, address: u8, buffer: &mut [u8]) -> bool {
        self.bus().transfer(|bus| bus.read(address, buffer))
    }
}

impl Wire for SharedBus {
    fn bus(&self) -> &SharedBus {
        self
    }
}

struct Adapter<W> {
    wire: W,
    memory: Memory,
    /// An earlier message of this transfer failed, so the rest are not sent.
    fail_next: AtomicBool,
}

impl<W: Wire> Adapter<W> {
    /// Carries out one request, and returns the length of the reply.
    fn serve(&self, request: &Request) -> io::Result<usize> {
        let memory = request.memory();
        let mut input = request.clone().reader(memory).map_err(io::Error::other)?;
        let mut output = request.clone().writer(memory).map_err(io::Error::other)?;

        // struct virtio_i2c_out_hdr: le16 addr, le16 padding, le32 flags.
        let mut header = [0; 8];
        input.read_exact(&mut header)?;
        let (address, flags) = (header[0] >> 1, header[4]);
        let mut written = Vec::new();
        input.read_to_end(&mut written)?;
        let mut reply = vec![0; output.available_bytes().saturating_sub(1)];

        let succeeded = !self.fail_next.load(Ordering::Relaxed)
            && match flags & VIRTIO_I2C_FLAGS_M_RD {
                0 => self.wire.write(address, &written),
                _ => self.wire.read(address, &mut reply),
            };
        let more = flags & VIRTIO_I2C_FLAGS_FAIL_NEXT != 0;
        self.fail_next.store(more && !succeeded, Ordering::Relaxed);

        reply.push(if succeeded {
            VIRTIO_I2C_MSG_OK
        } else {
            VIRTIO_I2C_MSG_ERR
        });
        output.write_all(&reply)?;
        Ok(reply.len())
    }

    /// Takes the next request. A ring that was stopped, as it is during a suspend, has none.
    fn next_request(&self, vring: &VringMutex) -> io::Result<Option<Request>> {
        let mut vring = vring.get_mut();
        if !vring.get_queue().ready() {
            return Ok(None);
        }
        // Ask for a kick before looking, so that no request can slip in between unannounced.
        vring.enable_notification().map_err(io::Error::other)?;
        let memory = self.memory.memory();
        Ok(vring.get_queue_mut().pop_descriptor_chain(memory))
    }
}

impl<W: Wire> VhostUserBackend for Adapter<W> {
    type Bitmap = ();
    type Vring = VringMutex;

    fn num_queues(&self) -> usize {
        1
    }

    fn max_queue_size(&self) -> usize {
        1024
    }

    fn features(&self) -> u64 {
        // QEMU 7.2 lets the guest choose the ring features whether they are offered or not.
        (1 << VIRTIO_F_VERSION_1)
            | (1 << VIRTIO_F_NOTIFY_ON_EMPTY)
            | (1 << VIRTIO_RING_F_INDIRECT_DESC)
            | (1 << VIRTIO_RING_F_EVENT_IDX)
            | (1 << VIRTIO_I2C_F_ZERO_LENGTH_REQUEST)
            | VhostUserVirtioFeatures::PROTOCOL_FEATURES.bits()
    }

    fn acked_features(&self, _features: u64) {
        self.fail_next.store(false, Ordering::Relaxed);
    }

    fn protocol_features(&self) -> VhostUserProtocolFeatures {
        VhostUserProtocolFeatures::MQ
    }

    fn set_event_idx(&self, _enabled: bool) {}

    fn update_memory(&self, _memory: Memory) -> io::Result<()> {
        // The daemon has replaced the mapping inside `self.memory`, which it shares.
        Ok(())
    }

    fn exit_event(&self, _thread: usize) -> Option<(EventConsumer, EventNotifier)> {
        new_event_consumer_and_notifier(EventFlag::NONBLOCK | EventFlag::CLOEXEC).ok()
    }

    fn handle_event(&self, _: u16, _: EventSet, vrings: &[VringMutex], _: usize) -> io::Result<()> {
        let vring = &vrings[0];

        while let Some(request) = self.next_request(vring)? {
            let length = self.serve(&request)?;
            let mut vring = vring.get_mut();
            if vring.get_queue().ready() {
                vring
                    .add_used(request.head_index(), length as u32)
                    .map_err(io::Error::other)?;
            }
        }

        // Once, for the whole transfer. If i2c-virtio hears that one message has failed, it frees
        // the requests of the others without waiting for them.
        let vring = vring.get_ref();
        if vring.get_queue().ready() {
            vring.signal_used_queue()?;
        }
        Ok(())
    }
}

/// Serves one QEMU, on threads that end when it disconnects.
pub(crate) struct Backend {
    socket: PathBuf,
    bus: SharedBus,
    connected: Arc<AtomicBool>,
}

impl Backend {
    /// Listens on a new socket for a `vhost-user-i2c-device`. The socket goes once it is used.
    pub(crate) fn listen(socket: &Path, wire: &impl Wire) -> Result<Self> {
        let mut listener = Listener::new(socket, false)
            .with_context(|| format!("cannot listen on {}", socket.display()))?;
        let memory = Memory::new(GuestMemoryMmap::new());
        let adapter = Arc::new(Adapter {
            wire: wire.clone(),
            memory: memory.clone(),
            fail_next: AtomicBool::new(false),
        });
        let mut daemon = VhostUserDaemon::new("lcd-sim".into(), adapter, memory)
            .map_err(|error| anyhow!("cannot start the I2C back end: {error}"))?;

        let connected = Arc::new(AtomicBool::new(false));
        let backend = Self {
            socket: socket.into(),
            bus: wire.bus().clone(),
            connected: connected.clone(),
        };
        thread::spawn(move || {
            let served = daemon.start(&mut listener).and_then(|()| {
                drop(listener);
                connected.store(true, Ordering::Release);
                daemon.wait()
            });
            match served {
                Err(error) if !is_hang_up(&error) => eprintln!("the I2C back end failed: {error}"),
                _ => {}
            }
        });
        Ok(backend)
    }

    /// Whether QEMU has connected.
    pub(crate) fn is_connected(&self) -> bool {
        self.connected.load(Ordering::Acquire)
    }
}

impl Drop for Backend {
    /// Wakes the threads from a stall, or from waiting for a QEMU that never came.
    fn drop(&mut self) {
        self.bus.release();
        if !self.is_connected() {
            drop(UnixStream::connect(&self.socket));
        }
    }
}

fn is_hang_up(error: &vhost_user_backend::Error) -> bool {
    use vhost::vhost_user::Error::{Disconnected, PartialMessage};

    matches!(
        error,
        vhost_user_backend::Error::HandleRequest(Disconnected | PartialMessage)
    )
}
