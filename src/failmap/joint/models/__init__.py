"""The `JointModel` of each type of joint. `choice.joint_model` picks one.

specimen         Laps, patches and test beams, by finite elements.
plate            A centre crack in shear or in tension, by one of the paper's models in `sandwich`.
combined_plate   A centre crack under both loads, by finite elements (`plate_bond`).
bonded           What the first and the last share: from a bond's states to the joint's capacity.
"""
