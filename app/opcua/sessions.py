"""Who gets a session, and what a session may do."""

import hmac
import secrets
from collections.abc import Awaitable, Callable
from typing import Any

from asyncua import ua
from asyncua.common.utils import ServiceError
from asyncua.crypto.permission_rules import User, UserRole
from asyncua.server.internal_server import InternalServer
from asyncua.server.internal_session import InternalSession, SessionState
from asyncua.server.user_managers import UserManager

MOST_CONNECTIONS = 50


class Doorkeeper(UserManager):
    """Nobody is an administrator, so no client can add, delete or redefine nodes."""

    def __init__(self, password: str) -> None:
        self._password = password

    def get_user(
        self, iserver: Any, username: str | None = None, password: str | None = None, certificate: Any = None
    ) -> User | None:
        if self._password:
            # asyncua opens a plain channel even where no endpoint offers one. Only an encrypted channel
            # carries the client's certificate.
            encrypted = bool(certificate)
            given, wanted = (text.encode(errors="replace") for text in (password or "", self._password))
            if not (encrypted and hmac.compare_digest(given, wanted)):
                return None
        return User(UserRole.User, username)


class CommandSession(InternalSession):
    """A client's writes become commands, and never touch the address space."""

    iserver: "GuardedServer"

    async def write(self, params: ua.WriteParameters) -> list[ua.StatusCode]:
        return [await self.iserver.on_write(request) for request in params.NodesToWrite]


class GuardedServer(InternalServer):
    on_write: Callable[[ua.WriteValue], Awaitable[ua.StatusCode]]

    def __init__(self, password: str) -> None:
        super().__init__(Doorkeeper(password))
        self.allow_remote_admin = False
        self.max_connections = MOST_CONNECTIONS

    @property
    def clients(self) -> int:
        return sum(session.state is SessionState.Activated for session in self._external_sessions.values())

    def create_session(self, name: str, user: User | None = None, external: bool = False) -> InternalSession:
        session = CommandSession(self, self.aspace, self.subscription_service, name, user or User(), external)
        if external:
            # The token lets another connection take the session over, and asyncua's own are consecutive.
            self.unregister_external_session(session)
            session.auth_token = ua.NodeId(ua.ByteString(secrets.token_bytes(32)))
            self.register_external_session(session)
        return session

    def register_server(self, server: Any, conf: Any = None) -> None:
        """This needs no session, and is meant for discovery servers only."""
        raise ServiceError(ua.StatusCodes.BadServiceUnsupported)
