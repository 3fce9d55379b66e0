# SPDX-License-Identifier: GPL-3.0-or-later
"""What `gr_fading bridge` and `gr_fading control` are made of.

The flags (star) or a network file (nodes) give a plan.Plan, and nothing after that asks which.
One thread moves every sample and applies every command, so nothing here needs a lock:

    radio -> ports.Transmitter -> direction.Direction -> mixer.Mixer -> ports.Receiver -> radio
    client -> control_socket.ControlSocket -> commands.Commands -> links.Links -> mixer.Mixer
"""
