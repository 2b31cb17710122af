# Too much noise for entanglement.
# input: ppt_entanglement
# args: --set 'rho=0.1*[1 0 0 1; 0 0 0 0; 0 0 0 0; 1 0 0 1] + 0.2*eye(4)' --set 'dims=[2 2]'
# source: the least eigenvalue is (1 - 3 p)/4, with p = 0.2.
# expect status: optimal
# expect objective: 0.1
