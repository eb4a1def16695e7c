"""The paper's problem: a cracked adhesive layer between two elastic substrates.

The paper is E. Martínez-Pañeda, I. I. Cuesta and N. A. Fleck, "Mode II fracture of an
elastic-plastic sandwich layer", Journal of Applied Mechanics. Equations are numbered in their order
there. docs/theory/paper.md lists the misprints that are corrected here.

Symbols
-------
Everything here is dimensionless, and in plane strain. Material 1 is the substrates' and material 2
is the layer's. Lengths are divided by the layer's thickness h.

    a          the half-length of a centre crack, in a plate of half-width W
    ls         the material length E2' Gamma/(pi tau_y^2), which measures the toughness (eq. 34)
    rp         the length Rp of the plastic zone
    t          the remote stress over the layer's yield stress: tau/tau_y, or sigma/sigma_y
    tau_bar    tau sqrt(h)/K_tip (eq. 30)
    k_remote   K_remote/(tau_y sqrt(h)), the load on a semi-infinite crack
    H          the thickness of each substrate, which is infinite in the paper

The paper's equations
---------------------
    eq.       gives                                  in
    1         K_tip/K_remote                         crack_tip.k_tip_ratio
    2-4       the remote mode II displacements       crack_tip.williams_displacement
    5, 6      the outer and inner K fields           crack_tip.outer_stress, inner_stress
    7-9       the plateau stress                     crack_tip.plateau_stress
    10        the length of the plateau              crack_tip.plateau_extent
    11, 12    Dundurs' parameters                    parameters.dundurs
    13, 14    the phase angle at the tip             crack_tip.phase_angle, oscillation_index
    15, 16    Rp in regimes I and II                 crack_tip.zone_regime_i, zone_regime_ii
    17        K_tip at the end of regime I           crack_tip.transition_k_tip
    18, 19    the thickness criteria                 crack_tip.regime_i_thickness, astm_thickness
    20, 21    Rp and K_remote at that transition     crack_tip.transition_zone, transition_k_remote
    25        the finite-width factor F              closed_form.width_factor
    22-33     the elastic K calibration, eq. 31      closed_form.tau_bar
    34        ls from the material's properties      JointDesign.ls_over_h, in joint/design.py
    35, 36    the strength of a short crack          closed_form.short_ls, short_strength
    37-43     the strength of a long crack, eq. 42   closed_form.long_ls, long_strength
    44, 45    the small-load limits of 42 and 31     tests/sandwich/test_closed_form.py
    46        short or long, and regimes A to D      regimes.Regimes
    47        ls from the slip at the tip            finite_elements.strip_yield.slip_to_ls

The four models
---------------
    name             class, in models/      method
    closed-form      ClosedForm             eqs. 31, 36 and 42, in closed_form.py
    full-field       FullField              strip yield as an integral equation, in full_field/
    fe-strip-yield   StripYieldElements     strip yield by finite elements, in finite_elements/
    fe-j2            J2Elements             J2 flow theory by finite elements, in finite_elements/

`parameters.Joint` holds the ratios that define a sandwich. `beam` has estimates for substrates of
finite thickness, which the paper does not treat.
"""
