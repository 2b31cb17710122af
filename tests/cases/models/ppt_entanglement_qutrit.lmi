# A complex state of a qubit and a qutrit.
# input: ppt_entanglement
# args: --set 'rho=0.5*[0.6; 0; 0; 0; 0.8i; 0]*[0.6 0 0 0 -0.8i 0] + eye(6)/12' --set 'dims=[2 3]'
# source: the least eigenvalue is 1/12 - 0.5*0.6*0.8.
# expect status: optimal
# expect objective: -0.156666667
