# SPDX-License-Identifier: GPL-3.0-or-later
"""What `gr_fading bridge` and `gr_fading control` are made of.

One thread moves every sample and applies every command, so nothing here needs a lock:

    radio -> ports.Transmitter -> direction.Direction (a Channel a link) -> ports.Receiver -> radio
    client -> control_socket.ControlSocket -> commands.Commands -> links.Link
"""
